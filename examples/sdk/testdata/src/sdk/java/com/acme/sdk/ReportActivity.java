package com.acme.sdk;

import android.app.Activity;
import android.os.Bundle;

public class ReportActivity extends Activity {
    @Override
    protected void onCreate(Bundle state) {
        super.onCreate(state);
        setContentView(R.layout.acme_report);
    }
}
