package org.fast;

/** An optional module of the codec library. */
public final class Fast implements org.codec.Codec {
    @Override
    public String apply(String text) {
        return text.toUpperCase(java.util.Locale.ROOT);
    }
}
