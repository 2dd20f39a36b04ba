using UnityEngine;

// The tests read this file both as source and as Plugin.dll, and expect the same rules.
public class Plugin {
    const string Package = "sdk";
    static readonly string Formatted = string.Format("{0}.Store", Package);
    AndroidJavaObject ad;

    public void Load(bool quietly) {
        using (var ads = new AndroidJavaClass(Package + ".Ads")) {
            ad = ads.CallStatic<AndroidJavaObject>("create");
            ads.GetStatic<int>("VERSION");
        }
        ad.Call(quietly ? "preload" : "load");
        Send("show");
    }

    void Send(string method) { ad.Call(method); }

    public void Buy(string action) {
        try {
            new AndroidJavaObject(Formatted).Call(action);
        } catch (System.Exception) {
            ad.Set("failed", true);
        }
    }

    class Listener : AndroidJavaProxy {
        public Listener() : base("sdk.Listener") { }
        public void onReward(AndroidJavaObject reward) { reward.Call<int>("amount"); }
    }
}
