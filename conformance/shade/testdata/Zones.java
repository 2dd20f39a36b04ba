package probe;

import android.content.Context;
import com.acme.joda.shaded.org.joda.time.DateTime;
import com.acme.joda.shaded.org.joda.time.DateTimeZone;

/** Uses a time zone, which only android.joda's resources hold. */
public final class Zones {
    private Zones() {}

    public static Object run(Context context) {
        return DateTime.parse("2024-07-01T12:00Z").withZone(DateTimeZone.forID("Europe/Berlin"));
    }
}
