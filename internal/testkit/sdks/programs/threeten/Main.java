package com.acme.sdk;

import java.util.Locale;
import org.threeten.bp.Instant;
import org.threeten.bp.ZoneId;
import org.threeten.bp.format.DateTimeFormatter;

/** Uses time zones, which come from a service provider and a Java resource. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(DateTimeFormatter.ofPattern("d MMMM yyyy HH:mm xxx", Locale.US).format(Instant.EPOCH.atZone(ZoneId.of("Asia/Tokyo"))));
    }
}
