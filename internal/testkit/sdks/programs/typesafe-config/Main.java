package com.acme.sdk;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.concurrent.TimeUnit;

/** Parses and resolves a configuration. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Config config = ConfigFactory.parseString("a { wait = 2s }, b = ${a} { size = 1K }").resolve();
        System.out.println(config.getDuration("b.wait", TimeUnit.MILLISECONDS) + " " + config.getBytes("b.size"));
    }
}
