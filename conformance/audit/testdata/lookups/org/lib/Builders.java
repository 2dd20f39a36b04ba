package org.lib;

/** Builds names from the start of a class's name, from a format and from a suffix. */
public class Builders {
    public static Class<?> codec(String speed) throws ClassNotFoundException {
        return Class.forName("org.lib.codecs.Lz4" + speed + "Codec");
    }

    public static Class<?> maker(String kind) throws ClassNotFoundException {
        return Class.forName(String.format("org.lib.kinds.%s.Maker", kind));
    }

    public static Class<?> helper(Class<?> owner) throws ClassNotFoundException {
        return Class.forName(owner.getName() + "Helper");
    }
}
