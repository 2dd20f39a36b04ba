package org.lib;

/** Loads by parts that its callers supply. */
public class Loader {
    public static Class<?> in(String pkg, String name) throws ClassNotFoundException {
        return Class.forName(pkg + "." + name);
    }

    public static Class<?> beside(Class<?> owner, String suffix) throws ClassNotFoundException {
        return Class.forName(owner.getName() + suffix);
    }
}
