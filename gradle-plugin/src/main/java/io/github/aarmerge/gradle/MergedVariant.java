package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.gradle.api.Action;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.RegularFile;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;

/** One variant of an Android library, or the whole of a Java library. */
final class MergedVariant {
    final LibraryModule module;
    final String name;
    final Configuration runtime;
    final Embedded embedded;
    final TaskProvider<MergeTask> task;
    /** Is "aar" or "jar". */
    final String type;
    /** Answers while Gradle builds the task graph, which is when it asks what the merged library depends on. */
    final Resolution early;
    final Sources sources;

    private final Set<String> flavors;
    private final Configuration compile;
    private final List<String> published = new ArrayList<>();
    /** Answers when a task runs. */
    private final Resolution resolution;
    private final Action<BuildTask> platform;
    private Plan ofConfig;

    /** Makes a variant whose tasks get the inputs that only its kind of module has from platform. */
    MergedVariant(LibraryModule module, String name, Set<String> flavors, List<Configuration> buckets,
            Resolution.Classpaths classpaths, Supplier<Resolution.Classpaths> earlyClasspaths, String type,
            Action<BuildTask> platform) {
        this.module = module;
        this.name = name;
        this.flavors = flavors;
        this.type = type;
        this.platform = platform;
        compile = classpaths.compile;
        runtime = classpaths.runtime;
        resolution = new Resolution(this, () -> classpaths);
        early = new Resolution(this, earlyClasspaths);
        sources = new Sources(this);
        embedded = new Embedded(module, name, buckets);
        compile.extendsFrom(embedded.libraries);
        runtime.extendsFrom(embedded.libraries);
        String taskName = "embed" + nameInTasks() + LibraryModule.capitalize(type);
        task = module.project.getTasks().register(taskName, MergeTask.class, this::configure);
        module.variants.add(this);
    }

    /** A Java library's one variant has no name there. */
    String nameInTasks() {
        return type.equals("jar") ? "" : LibraryModule.capitalize(name);
    }

    Provider<RegularFile> intermediate(String path) {
        return module.project.getLayout().getBuildDirectory().file("intermediates/aarmerge/" + name + "/" + path);
    }

    private void configure(MergeTask merge) {
        Project project = module.project;
        merge.setGroup("build");
        merge.setDescription("Merges the embedded libraries into the " + name + " " + type + ".");
        giveSharedInputsTo(merge);
        merge.getStrict().set(project.getProviders().gradleProperty("aarmerge.strict").map(Boolean::parseBoolean).orElse(false));
        merge.getConfigOutputs().from((Callable<List<String>>) () -> ofConfig().paths("writes"));
        merge.getConfigFolders().from((Callable<List<String>>) () -> ofConfig().paths("folders"));
        merge.getOutcome().set(intermediate("outcome.json"));
        merge.getReports().set(project.getLayout().getBuildDirectory().dir("outputs/aarmerge/" + name));
    }

    /** Gives another task all that the merge reads. */
    void giveInputsTo(BuildTask other) {
        giveSharedInputsTo(other);
        other.getLibrary().set(task.flatMap(MergeTask::getLibrary));
    }

    private void giveSharedInputsTo(BuildTask any) {
        any.getExecutable().from((Callable<File>) module.tools::executable);
        any.getConfig().set(module.config);
        any.getConfigInputs().from(module.config, (Callable<List<String>>) this::configInputs);
        any.getGraph().set(module.project.provider(resolution::describe));
        any.getAndroid().convention("{}");
        any.useClasspaths(new Artifacts(runtime), new Artifacts(compile), new ModuleAars(runtime));
        any.getEmbeddedFiles().from(embedded.allFiles());
        platform.execute(any);
    }

    /** Registers the task that tests the merged library. The caller gives it the tests. */
    TaskProvider<MergedTestTask> registerTest() {
        Project project = module.project;
        return project.getTasks().register("test" + nameInTasks() + "Merged", MergedTestTask.class, test -> {
            test.setGroup("verification");
            test.setDescription("Runs the unit tests on the merged " + name + " " + type
                    + ", and shows what the merge breaks.");
            giveInputsTo(test);
            test.getLauncher().from(module.launcher);
            test.getResults().set(project.getLayout().getBuildDirectory()
                    .file("test-results/" + test.getName() + "/TEST-merged.xml"));
        });
    }

    /** Makes the two halves of a published variant list what stays outside. */
    void publishAs(Configuration api, Configuration runtimeHalf) {
        new Outgoing(this, api, true).listDependencies();
        new Outgoing(this, runtimeHalf, false).listDependencies();
        published.add(api.getName());
        published.add(runtimeHalf.getName());
    }

    boolean isPublished() {
        return !published.isEmpty();
    }

    /** Is false for a module that has the plugin, as by a convention, and makes no use of it. */
    boolean changesLibrary() {
        return !embedded.isEmpty() || module.config.exists() || !module.settings().isEmpty();
    }

    List<Graph.Subproject> embeddedModules() {
        List<Graph.Subproject> modules = early.graph().subprojects();
        modules.removeIf(subproject -> !early.plan().embeds(subproject.module));
        return modules;
    }

    /** Returns the part of the graph's description that needs no resolution. */
    Map<String, Object> names() {
        return new TreeMap<>(Map.of("variant", name, "flavors", flavors, "allFlavors", module.flavors,
                "published", published, "extension", module.settings()));
    }

    /**
     * Gradle asks for these while it builds the task graph, so a mistake in the config fails the build before any task
     * runs.
     */
    private List<String> configInputs() {
        ofConfig().requireValidConfig();
        if (ofConfig().hasTables()) {
            early.plan().requireValidConfig();
        }
        return ofConfig().paths("reads");
    }

    /** Asks the command what it can tell from the config alone. */
    private Plan ofConfig() {
        if (ofConfig == null) {
            ofConfig = Plan.ask(module, JsonOutput.toJson(names()), List.of());
        }
        return ofConfig;
    }
}
