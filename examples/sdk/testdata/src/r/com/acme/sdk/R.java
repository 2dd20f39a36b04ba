package com.acme.sdk;

// For compiling only: an app generates the real one.
public final class R {
    public static final class layout {
        public static int acme_report;
    }
}
