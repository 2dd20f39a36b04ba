package com.example.sdk;

import android.content.Context;
import android.view.LayoutInflater;
import android.view.View;
import com.google.gson.JsonObject;
import okhttp3.HttpUrl;

public final class Sdk {
    private Sdk() {}

    public static JsonObject describe(Context context, String url) {
        JsonObject result = new JsonObject();
        result.addProperty("host", HttpUrl.get(url).host());
        result.addProperty("tier", context.getString(R.string.tier));
        return result;
    }

    public static View card(Context context) {
        return LayoutInflater.from(context).inflate(com.example.widgets.R.layout.card, null);
    }
}
