package io.github.aarmerge.gradle;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gradle.api.DefaultTask;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.logging.LogLevel;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.work.DisableCachingByDefault;

/** Hands a module's AAR or JAR, and all that it embeds and depends on, to the command. */
@DisableCachingByDefault(because = "Each subclass decides")
public abstract class BuildTask extends DefaultTask {
    /** These say whose the runtime and compile files are. */
    private Artifacts runtime;
    private Artifacts compile;
    private ModuleAars moduleAars;

    /**
     * The module's own AAR or JAR. Like the other archives it counts as a class path, so that the times of its entries
     * do not.
     */
    @Classpath
    public abstract RegularFileProperty getLibrary();

    @Input
    protected abstract Property<String> getGraph();

    /** What the android block says, as JSON. */
    @Input
    protected abstract Property<String> getAndroid();

    @Classpath
    protected abstract ConfigurableFileCollection getRuntimeFiles();

    @Classpath
    protected abstract ConfigurableFileCollection getCompileFiles();

    @Classpath
    protected abstract ConfigurableFileCollection getEmbeddedFiles();

    /** The name of a file can reach the output, and a class path leaves it out. */
    @Input
    protected List<String> getEmbeddedNames() {
        return getEmbeddedFiles().getFiles().stream().map(File::getName).collect(Collectors.toList());
    }

    @InputFiles
    @PathSensitive(PathSensitivity.NAME_ONLY)
    protected abstract ConfigurableFileCollection getPlatform();

    /** Is empty if the build has none. */
    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    protected abstract ConfigurableFileCollection getD8();

    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    protected abstract ConfigurableFileCollection getExecutable();

    /** Need not exist. It counts as an input through {@link #getConfigInputs}. */
    @Internal
    protected abstract RegularFileProperty getConfig();

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    protected abstract ConfigurableFileCollection getConfigInputs();

    void useClasspaths(Artifacts runtime, Artifacts compile, ModuleAars moduleAars) {
        this.runtime = runtime;
        this.compile = compile;
        this.moduleAars = moduleAars;
        runtime.addFilesTo(getRuntimeFiles());
        moduleAars.addFilesTo(getRuntimeFiles());
        compile.addFilesTo(getCompileFiles());
    }

    /** Runs a subcommand and logs its diagnostics. The files are those that only it takes. */
    Command run(String subcommand, List<String> arguments, Map<String, Object> moreFiles) throws IOException {
        Map<String, Object> files = new HashMap<>();
        files.put("library", pathOf(getLibrary()));
        // A run that writes no library still goes by the output's format.
        files.put("output", new File(getTemporaryDir(), getLibrary().get().getAsFile().getName()).getPath());
        files.put("reports", getTemporaryDir().getPath());
        File modules = new File(getTemporaryDir(), "modules");
        files.put("runtime", Command.describe(moduleAars.complete(runtime.list(), modules.toPath())));
        files.put("compile", Command.describe(compile.list()));
        files.put("embedded", pathsOf(getEmbeddedFiles()));
        files.put("platform", pathsOf(getPlatform()));
        files.put("d8", getD8().getAsPath());
        files.putAll(moreFiles);

        List<String> line = new ArrayList<>(List.of(subcommand, pathOf(getConfig())));
        line.addAll(arguments);
        String build = Command.build(getGraph().get(), getAndroid().get(), files);
        Command command = Command.run(getExecutable().getSingleFile(), line, build);
        // Each diagnostic starts at the margin, and its further lines are indented.
        for (String diagnostic : command.diagnostics.split("\n(?=\\S)")) {
            if (!diagnostic.isBlank()) {
                getLogger().log(levelOf(diagnostic), "{}", diagnostic.strip());
            }
        }
        return command;
    }

    /** One note shows without --info, since it is about what users do not expect to ship. */
    private static LogLevel levelOf(String diagnostic) {
        if (diagnostic.startsWith("note[gradle-brought-along]")) {
            return LogLevel.LIFECYCLE;
        }
        return diagnostic.startsWith("note") ? LogLevel.INFO : LogLevel.WARN;
    }

    static String pathOf(RegularFileProperty file) {
        return file.get().getAsFile().getPath();
    }

    static List<String> pathsOf(FileCollection files) {
        return files.getFiles().stream().map(File::getPath).collect(Collectors.toList());
    }
}
