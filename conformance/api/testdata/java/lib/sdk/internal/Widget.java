package sdk.internal;

public class Widget {
    public static final int WIDTH = 80;

    public String label() { return "widget"; }
}
