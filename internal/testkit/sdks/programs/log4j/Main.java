package com.acme.sdk;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.core.config.ConfigurationSource;
import org.apache.logging.log4j.core.config.Configurator;

/** Logs through an appender, a layout and converters that Log4j finds in its plugin cache. */
public final class Main {
    private static final String CONFIGURATION = "<Configuration><Appenders><Console name='out'>"
        + "<PatternLayout pattern='%level %logger %X{user} %replace{%m}{o}{0}%n'/></Console></Appenders>"
        + "<Loggers><Root level='info'><AppenderRef ref='out'/></Root></Loggers></Configuration>";

    private Main() {}

    public static void main(String[] args) throws Exception {
        byte[] xml = CONFIGURATION.getBytes(StandardCharsets.UTF_8);
        ConfigurationSource source = new ConfigurationSource(new ByteArrayInputStream(xml));
        ThreadContext.put("user", "someone");
        Logger logger = Configurator.initialize(Main.class.getClassLoader(), source).getLogger("sdk");
        logger.info("hello {}", "world");
        logger.debug("not shown");
    }
}
