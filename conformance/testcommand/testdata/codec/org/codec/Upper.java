package org.codec;

public final class Upper implements Codec {
    @Override
    public String apply(String text) {
        return text.toUpperCase(java.util.Locale.ROOT);
    }

    public static String twice(String text) {
        return text + text;
    }
}
