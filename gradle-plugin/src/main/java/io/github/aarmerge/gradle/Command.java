package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.gradle.api.GradleException;

/** A finished run of {@code aarmerge gradle}. */
final class Command {
    /** Must equal the constant in the command's package internal/input/gradle. */
    private static final int FORMAT = 2;

    final String output;
    final String diagnostics;

    private Command(String output, String diagnostics) {
        this.output = output;
        this.diagnostics = diagnostics;
    }

    /** Returns the command's input. The graph and the android block are JSON already. */
    static String build(String graph, String android, Map<String, Object> files) {
        return "{\"format\": " + FORMAT + ", \"graph\": " + graph + ", \"android\": " + android
                + ", \"files\": " + JsonOutput.toJson(files) + "}";
    }

    static List<Map<String, String>> describe(List<Artifacts.Artifact> artifacts) {
        return artifacts.stream().map(a -> Map.of("owner", a.owner, "path", a.file.getPath())).collect(Collectors.toList());
    }

    /** Runs the command. If it fails, its diagnostics are the exception's message. */
    static Command run(File executable, List<String> arguments, String input) {
        List<String> line = new ArrayList<>(List.of(executable.getPath(), "gradle"));
        line.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(line);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home")); // for D8 and R8
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new GradleException("Cannot start aarmerge. The Gradle property " + Tools.PROPERTY + " can name another binary.", e);
        }
        try {
            FutureTask<String> output = read(process.getInputStream());
            FutureTask<String> diagnostics = read(process.getErrorStream());
            write(process.getOutputStream(), input);
            if (process.waitFor() != 0) {
                throw new GradleException("aarmerge failed with status " + process.exitValue() + ":\n" + diagnostics.get().strip());
            }
            return new Command(output.get(), diagnostics.get());
        } catch (ExecutionException e) {
            throw new GradleException("Cannot read what aarmerge printed.", e);
        } catch (InterruptedException e) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new GradleException("aarmerge was interrupted.", e);
        }
    }

    private static void write(OutputStream stream, String input) {
        try (stream) {
            stream.write(input.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            // The command has ended early, and its status and diagnostics say why.
        }
    }

    private static FutureTask<String> read(InputStream stream) {
        FutureTask<String> text = new FutureTask<>(() -> new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        new Thread(text, "aarmerge output").start();
        return text;
    }
}
