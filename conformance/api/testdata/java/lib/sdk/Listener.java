package sdk;

public interface Listener<T> {
    String on(T event);

    static String fire(Listener<String> listener) { return listener.on("x"); }

    static String all() {
        Listener<String> lambda = event -> "lambda " + event;
        return fire(lambda) + ", " + fire(new Named());
    }

    class Inherited {
        public String on(String event) { return "named " + event; }
    }

    class Named extends Inherited implements Listener<String> {}
}
