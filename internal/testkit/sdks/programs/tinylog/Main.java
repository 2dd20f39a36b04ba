package com.acme.sdk;

import org.tinylog.Logger;
import org.tinylog.configuration.Configuration;

/** Logs through a provider and a writer that tinylog finds with a service loader of its own. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Configuration.set("writer", "console");
        Configuration.set("writer.stream", "out");
        Configuration.set("writer.format", "{level} {message}");
        Logger.info("hello {}", "world");
    }
}
