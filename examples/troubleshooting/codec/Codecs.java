package org.example.codec;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.function.UnaryOperator;

/** Hides a class's name, as obfuscators that encrypt strings do. No merge can see that it needs {@code Upper}. */
public final class Codecs {
    private Codecs() {}

    @SuppressWarnings("unchecked")
    public static UnaryOperator<String> load() throws ReflectiveOperationException {
        byte[] name = Base64.getDecoder().decode("b3JnLmV4YW1wbGUuY29kZWMuVXBwZXI=");
        return (UnaryOperator<String>) Class.forName(new String(name, StandardCharsets.UTF_8)).getConstructor().newInstance();
    }
}
