// The signatures of Unity's Java bridge that Plugin.cs compiles against. They do nothing.
namespace UnityEngine {
    public class AndroidJavaObject : System.IDisposable {
        public AndroidJavaObject(string className, params object[] args) { }
        public void Call(string name, params object[] args) { }
        public T Call<T>(string name, params object[] args) { return default(T); }
        public void CallStatic(string name, params object[] args) { }
        public T CallStatic<T>(string name, params object[] args) { return default(T); }
        public T Get<T>(string name) { return default(T); }
        public T GetStatic<T>(string name) { return default(T); }
        public void Set<T>(string name, T value) { }
        public void Dispose() { }
    }

    public class AndroidJavaClass : AndroidJavaObject {
        public AndroidJavaClass(string className) : base(className) { }
    }

    public class AndroidJavaProxy {
        public AndroidJavaProxy(string javaInterface) { }
    }
}
