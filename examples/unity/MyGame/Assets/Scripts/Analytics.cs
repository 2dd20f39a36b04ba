using UnityEngine;

public static class Analytics
{
    public static string Track(string name)
    {
        using (var acme = new AndroidJavaClass("com.acme.sdk.Acme"))
        {
            return acme.CallStatic<string>("track", name);
        }
    }
}
