package org.other;

public final class Trim {
    private Trim() {}

    public static String trim(String text) {
        return text.trim();
    }
}
