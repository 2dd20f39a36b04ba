package probe;

import android.content.Context;
import androidx.startup.AppInitializer;
import com.acme.joda.shaded.net.danlew.android.joda.JodaTimeInitializer;
import com.acme.joda.shaded.org.joda.time.DateTime;
import com.acme.joda.shaded.org.joda.time.DateTimeZone;

/** Uses a time zone, which only android.joda's resources hold. */
public final class Zones {
    private Zones() {}

    public static Object run(Context context) {
        // Under Robolectric, the initializers in the manifest do not run by themselves.
        AppInitializer.getInstance(context).initializeComponent(JodaTimeInitializer.class);
        return DateTime.parse("2024-07-01T12:00Z").withZone(DateTimeZone.forID("Europe/Berlin"));
    }
}
