package com.example.sdk;

import com.google.gson.JsonObject;
import okhttp3.HttpUrl;

public final class Sdk {
    private Sdk() {}

    public static JsonObject describe(String url) {
        JsonObject result = new JsonObject();
        result.addProperty("host", HttpUrl.get(url).host());
        return result;
    }
}
