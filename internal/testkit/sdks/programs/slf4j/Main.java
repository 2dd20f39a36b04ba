package com.acme.sdk;

import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.helpers.MessageFormatter;

/** Logs without a binding, as in most apps. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        MDC.put("user", "someone");
        LoggerFactory.getLogger("sdk").info("hello");
        System.out.println(LoggerFactory.getLogger("sdk").getName() + " " + MessageFormatter.format("a {}", 1).getMessage());
    }
}
