package org.codec;

public final class Unused {
    private Unused() {}

    public static int one() {
        return 1;
    }
}
