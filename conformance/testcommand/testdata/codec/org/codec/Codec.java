package org.codec;

public interface Codec {
    String apply(String text);
}
