package com.acme.sdk;

import java.util.Locale;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.joda.time.Period;
import org.joda.time.format.PeriodFormat;

/** Uses time zones and messages, which lie in Java resources. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(new DateTime(0L, DateTimeZone.forID("Asia/Tokyo")).plusMonths(6));
        System.out.println(PeriodFormat.wordBased(Locale.GERMAN).print(Period.days(2)));
    }
}
