package com.acme.sdk;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Logs through a service provider, and converters that are found by name. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.reset();
        PatternLayout layout = new PatternLayout();
        layout.setContext(context);
        layout.setPattern("%level %logger %X{user} %msg%n");
        layout.start();
        ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
        appender.setContext(context);
        appender.setLayout(layout);
        appender.start();
        context.getLogger("sdk").addAppender(appender);
        MDC.put("user", "someone");
        LoggerFactory.getLogger("sdk").info("hello {}", "world");
    }
}
