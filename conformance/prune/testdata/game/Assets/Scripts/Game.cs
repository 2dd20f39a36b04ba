using UnityEngine;

public class Game : MonoBehaviour {
    static AndroidJavaObject Activity =>
        new AndroidJavaClass("com.unity3d.player.UnityPlayer").GetStatic<AndroidJavaObject>("currentActivity");

    AndroidJavaObject client;

    void Start() {
        using (var services = new AndroidJavaClass(Names.Location + ".LocationServices")) {
            client = services.CallStatic<AndroidJavaObject>("getFusedLocationProviderClient", Activity);
        }
        client.Call<AndroidJavaObject>("getLastLocation").Call<AndroidJavaObject>("addOnCompleteListener", new Done());

        int priority = new AndroidJavaClass($"{Names.Location}.Priority").GetStatic<int>("PRIORITY_HIGH_ACCURACY");
        var request = new AndroidJavaObject(string.Format("{0}.LocationRequest$Builder", Names.Location), priority, 1000L)
            .Call<AndroidJavaObject>("setMaxUpdates", 3)
            .Call<AndroidJavaObject>("build");
        Debug.Log(request.Call<long>("getIntervalMillis"));

        var place = new AndroidJavaObject("com.google.android.gms.maps.model.LatLng", 1.0, 2.0);
        Debug.Log(place.Get<double>("latitude"));
        new AndroidJavaClass("com.example.game.Markers").CallStatic("add", place);
        Messaging("subscribeToTopic", "news");
    }

    static void Messaging(string method, string topic) {
        var messaging = new AndroidJavaClass("com.google.firebase.messaging.FirebaseMessaging");
        messaging.CallStatic<AndroidJavaObject>("getInstance").Call<AndroidJavaObject>(method, topic);
    }

    // A button in a scene gives the option's name.
    public void Style(string option) {
        new AndroidJavaObject(Names.Gms + ".maps.model.CircleOptions").Call<AndroidJavaObject>(option, 1);
    }

    class Done : AndroidJavaProxy {
        public Done() : base(Names.Gms + ".tasks.OnCompleteListener") { }

        void onComplete(AndroidJavaObject task) { Debug.Log(task.Call<bool>("isCanceled")); }
    }
}
