using UnityEngine;

public class Client : AndroidJavaProxy {
    public Client() : base("sdk.Listener") { }
    protected internal Client(string javaInterface) : base(javaInterface) { }

    public void Add(Extras extras) { new AndroidJavaObject(extras.BuilderClass).Call("buy"); }
}
