package sdk.internal;

public class Engine {
    public String run() { return "engine:"; }
}
