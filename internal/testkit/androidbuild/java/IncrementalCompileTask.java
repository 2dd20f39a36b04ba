package org.gradle.internal.compiler.java;

import java.util.Locale;
import javax.annotation.processing.Processor;
import javax.tools.JavaCompiler.CompilationTask;

/**
 * Gradle wraps each run of javac in a class of this name, which its JAR on Maven lacks. The real one records what
 * incremental compilation needs. That is off here, so this one only lets javac run in Gradle's warm JVM.
 */
public final class IncrementalCompileTask implements CompilationTask {
    private final CompilationTask javac;

    public IncrementalCompileTask(CompilationTask javac, Object paths, Object backup, Object classes, Object accessible,
            Object hidden) {
        this.javac = javac;
    }

    @Override
    public void addModules(Iterable<String> modules) {
        javac.addModules(modules);
    }

    @Override
    public void setProcessors(Iterable<? extends Processor> processors) {
        javac.setProcessors(processors);
    }

    @Override
    public void setLocale(Locale locale) {
        javac.setLocale(locale);
    }

    @Override
    public Boolean call() {
        return javac.call();
    }
}
