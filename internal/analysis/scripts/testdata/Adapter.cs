public class StoreExtras : Extras {
    public override string BuilderClass { get { return "sdk.Store"; } }
}
