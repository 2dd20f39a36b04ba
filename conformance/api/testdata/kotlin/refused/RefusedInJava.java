import kit.*;

public class RefusedInJava {
    void use(Store store, Source source) {
        store.put("visible", Store.LIMIT);
        Texts.quote(Store.create().getName());
        store.debugDump(1); // refused
        store.javaName(); // refused
        store.getToken(); // refused
        store.setToken(""); // refused
        Store.debugCreate(); // refused
        Store.Companion.debugCreate(); // refused
        Texts.quote(Store.KEY); // refused
        source.getCursor(); // refused
        Source.DefaultImpls.getCursor(source); // refused
        Texts.debugText(); // refused
    }
}
