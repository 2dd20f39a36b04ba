package com.acme.sdk;

public final class R {
    private R() {}

    public static final class string {
        public static int title;

        private string() {}
    }
}
