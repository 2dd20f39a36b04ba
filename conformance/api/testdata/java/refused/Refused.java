import sdk.Sdk;

public class Refused {
    void use(Sdk s) {
        s.open("visible");
        s.open("overload", 1); // refused
        s.debugDump(); // refused
        s.debugLevel = 1; // refused
        s.secret(); // refused
        new sdk.internal.Engine(); // refused
        new sdk.internal.Widget(); // refused
        new Sdk.Pending(); // refused
    }
}
