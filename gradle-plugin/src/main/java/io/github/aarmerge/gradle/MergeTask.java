package io.github.aarmerge.gradle;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gradle.api.DefaultTask;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.logging.LogLevel;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputDirectories;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.OutputFiles;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;

/** Merges a module's AAR or JAR with what it embeds. */
@CacheableTask
public abstract class MergeTask extends DefaultTask {
    /** These say whose the runtime and compile files are. */
    private Artifacts runtime;
    private Artifacts compile;

    /** The module's own AAR or JAR. Like the other archives it counts as a class path, so that the times of its entries do not. */
    @Classpath
    public abstract RegularFileProperty getLibrary();

    /** The merged AAR or JAR. */
    @OutputFile
    public abstract RegularFileProperty getMerged();

    /** The folder for the merge's summary, and for R8's mapping. */
    @OutputDirectory
    public abstract DirectoryProperty getReports();

    /** Whether a warning fails the merge. */
    @Input
    public abstract Property<Boolean> getStrict();

    /** What the merged library depends on, for the tasks that write the POM and the .module file. */
    @OutputFile
    protected abstract RegularFileProperty getOutcome();

    @Input
    protected abstract Property<String> getGraph();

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

    @OutputFiles
    protected abstract ConfigurableFileCollection getConfigOutputs();

    @OutputDirectories
    protected abstract ConfigurableFileCollection getConfigFolders();

    void useClasspaths(Artifacts runtime, Artifacts compile) {
        this.runtime = runtime;
        this.compile = compile;
        runtime.addFilesTo(getRuntimeFiles());
        compile.addFilesTo(getCompileFiles());
    }

    @TaskAction
    protected void merge() throws IOException {
        Map<String, Object> files = new HashMap<>();
        files.put("library", pathOf(getLibrary()));
        files.put("output", pathOf(getMerged()));
        files.put("reports", getReports().get().getAsFile().getPath());
        files.put("runtime", Command.describe(named(runtime.list())));
        files.put("compile", Command.describe(compile.list()));
        files.put("embedded", pathsOf(getEmbeddedFiles()));
        files.put("platform", pathsOf(getPlatform()));
        files.put("d8", getD8().getAsPath());

        List<String> arguments = List.of("merge", pathOf(getConfig()), pathOf(getOutcome()), "--strict=" + getStrict().get());
        Command command = Command.run(getExecutable().getSingleFile(), arguments, Command.build(getGraph().get(), files));
        Files.writeString(getReports().file("summary.txt").get().getAsFile().toPath(), command.diagnostics + command.output);
        log(command.diagnostics);
        getLogger().info(command.output.strip());
    }

    /** The Android plugin calls the AAR of every module out.aar, and messages go by file names. */
    private List<Artifacts.Artifact> named(List<Artifacts.Artifact> artifacts) throws IOException {
        List<Artifacts.Artifact> named = new ArrayList<>();
        for (Artifacts.Artifact artifact : artifacts) {
            if (artifact.type.isEmpty() || !artifact.file.getName().equals("out.aar")) {
                named.add(artifact);
                continue;
            }
            String module = artifact.owner.substring(artifact.owner.indexOf(':') + 1);
            Path copy = getTemporaryDir().toPath().resolve(module.replace(':', '/') + ".aar");
            Files.createDirectories(copy.getParent());
            Files.copy(artifact.file.toPath(), copy, StandardCopyOption.REPLACE_EXISTING);
            named.add(new Artifacts.Artifact(artifact.owner, artifact.type, copy.toFile()));
        }
        return named;
    }

    /** Each diagnostic starts at the margin, and its further lines are indented. */
    private void log(String diagnostics) {
        for (String diagnostic : diagnostics.split("\n(?=\\S)")) {
            if (!diagnostic.isBlank()) {
                getLogger().log(diagnostic.startsWith("note") ? LogLevel.INFO : LogLevel.WARN, "{}", diagnostic.strip());
            }
        }
    }

    private static String pathOf(RegularFileProperty file) {
        return file.get().getAsFile().getPath();
    }

    private static List<String> pathsOf(FileCollection files) {
        return files.getFiles().stream().map(File::getPath).collect(Collectors.toList());
    }
}
