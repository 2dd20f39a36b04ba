package org.lib;

/** Holds names for other classes to load. They are not final, so that the compiler does not copy them. */
public class Settings {
    public static String ciphers = "org.lib.ciphers.";
    public static String list = "org.lib.First|org.lib.Second";

    public static Class<?> bare(String name) throws ClassNotFoundException {
        return Loader.in("org.lib.bare", name);
    }

    public static Class<?> binder() throws ClassNotFoundException {
        return Loader.beside(Cache.class, "Binder");
    }
}
