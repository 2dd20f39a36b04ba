package io.github.aarmerge.gradle;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.CacheableTask;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.OutputDirectories;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.OutputFiles;
import org.gradle.api.tasks.TaskAction;

/** Merges a module's AAR or JAR with what it embeds. */
@CacheableTask
public abstract class MergeTask extends BuildTask {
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

    @OutputFiles
    protected abstract ConfigurableFileCollection getConfigOutputs();

    @OutputDirectories
    protected abstract ConfigurableFileCollection getConfigFolders();

    @TaskAction
    protected void merge() throws IOException {
        Path reports = getReports().get().getAsFile().toPath();
        List<String> arguments = List.of(pathOf(getOutcome()), "--strict=" + getStrict().get());
        Command command = run("merge", arguments, Map.of("output", pathOf(getMerged()), "reports", reports.toString()));
        Files.writeString(reports.resolve("summary.txt"), command.diagnostics + command.output);
        getLogger().info(command.output.strip());
    }
}
