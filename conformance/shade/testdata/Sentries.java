package probe;

import android.content.Context;
import android.content.pm.PackageManager;
import android.content.pm.ProviderInfo;
import android.net.Uri;

/** Sends an event through the app's Sentry and one through the shaded copy. Their providers start both. */
public final class Sentries {
  private static final long PATIENCE_MILLIS = 120_000;

  private Sentries() {}

  public static Object run(Context context) throws PackageManager.NameNotFoundException {
    // A device starts the providers with the app, but Robolectric only when one is asked something.
    PackageManager packages = context.getPackageManager();
    for (ProviderInfo provider : packages.getPackageInfo(context.getPackageName(), PackageManager.GET_PROVIDERS).providers) {
      if (provider.name.endsWith("SentryInitProvider")) {
        context.getContentResolver().getType(Uri.parse("content://" + provider.authority));
      }
    }
    if (!io.sentry.Sentry.isEnabled() || !com.acme.sentry.shaded.io.sentry.Sentry.isEnabled()) {
      throw new AssertionError("a copy has not started");
    }
    io.sentry.Sentry.captureMessage("from the app");
    com.acme.sentry.shaded.io.sentry.Sentry.captureMessage("from the SDK");
    io.sentry.Sentry.flush(PATIENCE_MILLIS);
    com.acme.sentry.shaded.io.sentry.Sentry.flush(PATIENCE_MILLIS);
    return "sent";
  }
}
