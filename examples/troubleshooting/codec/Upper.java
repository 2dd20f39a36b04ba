package org.example.codec;

import java.util.Locale;
import java.util.function.UnaryOperator;

public final class Upper implements UnaryOperator<String> {
    @Override
    public String apply(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}
