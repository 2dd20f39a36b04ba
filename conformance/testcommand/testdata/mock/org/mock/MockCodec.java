package org.mock;

/** A test library that uses the codec library. */
public final class MockCodec implements org.codec.Codec {
    @Override
    public String apply(String text) {
        return "mock";
    }
}
