package com.acme.sdk;

import org.example.codec.Codecs;

/** Reaches the code that fails once the codec library is shaded. */
public final class CodecDemo {
    private CodecDemo() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        System.out.println(Codecs.load().apply("hello"));
    }
}
