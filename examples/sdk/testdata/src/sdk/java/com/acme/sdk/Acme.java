package com.acme.sdk;

import com.acme.sdk.internal.Events;

public final class Acme {
    private Acme() {}

    public static String track(String event) {
        return Events.encode(event);
    }
}
