class Game { object o = new AndroidJavaClass("com.acme.sdk.Acme"); }
