package com.acme.sdk;

import android.content.Context;
import io.sentry.NoOpTransportFactory;
import io.sentry.Sentry;
import io.sentry.android.core.SentryAndroid;
import java.util.ArrayList;
import java.util.List;

/** Starts Sentry and captures a message, which is dropped. Its transport sends nothing. */
public final class Main {
    private Main() {}

    public static void run(Context context) throws Exception {
        List<String> seen = new ArrayList<>();
        SentryAndroid.init(context, options -> {
            options.setDsn("http://key@127.0.0.1:1/1");
            options.setTransportFactory(NoOpTransportFactory.getInstance());
            options.setAnrEnabled(false);
            options.setBeforeSend((event, hint) -> {
                seen.add(event.getMessage().getFormatted());
                return null;
            });
        });
        Sentry.captureMessage("hello");
        Sentry.close();
        if (!seen.contains("hello")) {
            throw new AssertionError("captured: " + seen);
        }
    }
}
