package com.acme.sdk.internal;

import org.example.json.Json;

public final class Events {
    private Events() {}

    public static String encode(String event) {
        return "{\"event\":" + Json.quote(event) + "}";
    }
}
