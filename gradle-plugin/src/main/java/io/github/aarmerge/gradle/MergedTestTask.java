package io.github.aarmerge.gradle;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.Directory;
import org.gradle.api.file.RegularFile;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.options.Option;
import org.gradle.work.DisableCachingByDefault;

/** Runs a module's unit tests on its parts and on the merged library, and fails if the merge breaks one. */
@DisableCachingByDefault(because = "The tests may read any file of the module")
public abstract class MergedTestTask extends BuildTask {
    private Artifacts classpath;

    /** Patterns of the test classes to run. By default, all run. */
    @Input
    @Option(option = "tests", description = "Runs only the test classes that match, such as com.example.net.**")
    public abstract ListProperty<String> getPatterns();

    /** The results, as JUnit's XML. */
    @OutputFile
    public abstract RegularFileProperty getResults();

    /** The tests' classes and resources. */
    @Classpath
    protected abstract ConfigurableFileCollection getTestClasses();

    @Classpath
    protected abstract ConfigurableFileCollection getTestClasspath();

    @Classpath
    protected abstract ConfigurableFileCollection getLauncher();

    /** Is empty unless the tests need another android.jar than the platform's. */
    @Classpath
    protected abstract ConfigurableFileCollection getTestPlatform();

    // The Android plugin fills these four, which are then among the test classes.

    @Internal
    protected abstract ListProperty<RegularFile> getClassJars();

    @Internal
    protected abstract ListProperty<Directory> getClassFolders();

    @Internal
    protected abstract ListProperty<RegularFile> getResourceJars();

    @Internal
    protected abstract ListProperty<Directory> getResourceFolders();

    void useTestClasspath(Configuration runtime) {
        classpath = new Artifacts(runtime);
        classpath.addFilesTo(getTestClasspath());
    }

    @TaskAction
    protected void test() throws IOException {
        Map<String, Object> tests = Map.of(
                "classes", pathsOf(getTestClasses()),
                "launcher", pathsOf(getLauncher()),
                "android", pathsOf(getTestPlatform()),
                "classpath", Command.describe(classpath == null ? List.of() : classpath.listWithFixturesApart()));
        List<String> arguments = new ArrayList<>(List.of(pathOf(getResults())));
        arguments.addAll(getPatterns().get());
        getLogger().lifecycle("{}", run("test", arguments, Map.of("tests", tests)).output.strip());
    }
}
