package com.acme.sdk;

import org.codec.Codecs;
import org.other.Trim;

public final class Sdk {
    private Sdk() {}

    public static String shout(String text) {
        return Codecs.upper(Trim.trim(text));
    }

    public static String byBackwardName(String text) throws ReflectiveOperationException {
        return Codecs.byBackwardName(text);
    }

    public static String byOptionalModule(String text) throws ReflectiveOperationException {
        return Codecs.byOptionalModule(text);
    }

    public static String byBackwardMember(String text) throws ReflectiveOperationException {
        return Codecs.byBackwardMember(text);
    }
}
