package com.example.app;

import android.app.Activity;
import android.os.Bundle;
import com.example.sdk.Sdk;
import okhttp3.HttpUrl;

public class Main extends Activity {
    @Override
    protected void onCreate(Bundle state) {
        super.onCreate(state);
        HttpUrl url = HttpUrl.get("http://localhost/" + getPackageName());
        setTitle(Sdk.describe(this, url.toString()).toString());
        setContentView(Sdk.card(this));
    }
}
