package com.acme.sdk;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.HelpFormatter;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/** Parses a command line. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Options options = new Options().addOption(Option.builder("n").hasArg().type(Integer.class).desc("a number").build());
        CommandLine line = new DefaultParser().parse(options, new String[] {"-n", "7", "rest"});
        Object number = line.getParsedOptionValue("n");
        System.out.println(number + " " + line.getArgList());
        new HelpFormatter().printHelp("sdk", options);
    }
}
