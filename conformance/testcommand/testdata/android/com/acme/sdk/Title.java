package com.acme.sdk;

public final class Title {
    private Title() {}

    public static String describe(android.content.Context context) {
        return android.text.TextUtils.htmlEncode(org.codec.Codecs.upper("<a>")) + (R.string.title != 0) + (context != null);
    }
}
