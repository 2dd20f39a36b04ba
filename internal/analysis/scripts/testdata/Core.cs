// An SDK in several DLLs. This one declares a name, Adapter.cs gives one, and Client.cs takes it to Java.
public abstract class Extras {
    public abstract string BuilderClass { get; }
}
