package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.DirectoryProperty;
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

    private final Set<String> flavors;
    private final Configuration compile;
    private final List<String> published = new ArrayList<>();
    private final Resolution resolution;
    private Plan ofConfig;

    MergedVariant(LibraryModule module, String name, Set<String> flavors, List<Configuration> buckets,
            Configuration compile, Configuration runtime, String type) {
        this.module = module;
        this.name = name;
        this.flavors = flavors;
        this.compile = compile;
        this.runtime = runtime;
        this.type = type;
        resolution = new Resolution(this, () -> new Resolution.Classpaths(compile, runtime));
        embedded = new Embedded(module, name, buckets);
        compile.extendsFrom(embedded.libraries);
        runtime.extendsFrom(embedded.libraries);
        String taskName = type.equals("jar") ? "embedJar" : "embed" + LibraryModule.capitalize(name) + "Aar";
        task = module.project.getTasks().register(taskName, MergeTask.class, this::configure);
        module.variants.add(this);
    }

    private void configure(MergeTask merge) {
        Project project = module.project;
        merge.setGroup("build");
        merge.setDescription("Merges the embedded libraries into the " + name + " " + type + ".");
        merge.getExecutable().from((Callable<File>) module.tools::executable);
        merge.getConfig().set(module.config);
        merge.getStrict().set(project.getProviders().gradleProperty("aarmerge.strict").map(Boolean::parseBoolean).orElse(false));

        merge.getGraph().set(project.provider(resolution::describe));
        merge.useClasspaths(new Artifacts(runtime), new Artifacts(compile));
        merge.getEmbeddedFiles().from(embedded.allFiles());

        merge.getConfigInputs().from(module.config, configPaths("reads"));
        merge.getConfigOutputs().from(configPaths("writes"));
        merge.getConfigFolders().from(configPaths("folders"));
        DirectoryProperty build = project.getLayout().getBuildDirectory();
        merge.getOutcome().set(build.file("intermediates/aarmerge/" + name + "/outcome.json"));
        merge.getReports().set(build.dir("outputs/aarmerge/" + name));
    }

    /** Makes the two halves of a published variant list what stays outside. */
    void publishAs(Configuration api, Configuration runtimeHalf) {
        new Outgoing(this, resolution, api, true).listDependencies();
        new Outgoing(this, resolution, runtimeHalf, false).listDependencies();
        published.add(api.getName());
        published.add(runtimeHalf.getName());
    }

    /** Returns the part of the graph's description that needs no resolution. */
    Map<String, Object> names() {
        return new TreeMap<>(Map.of("variant", name, "flavors", flavors, "allFlavors", module.flavors, "published", published));
    }

    /** Asks the command for the files that the config names. */
    private Callable<List<String>> configPaths(String kind) {
        return () -> {
            if (ofConfig == null) {
                ofConfig = Plan.ask(module, JsonOutput.toJson(names()), List.of());
            }
            return ofConfig.paths(kind);
        };
    }
}
