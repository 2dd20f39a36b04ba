package org.lib.own;

public class Neighbours {
    public static Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(Neighbours.class.getPackage().getName() + ".impl." + name);
    }
}
