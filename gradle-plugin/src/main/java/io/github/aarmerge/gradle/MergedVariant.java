package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private Graph graph;
    private Plan plan;

    MergedVariant(LibraryModule module, String name, Set<String> flavors, List<Configuration> buckets,
            Configuration compile, Configuration runtime, String type) {
        this.module = module;
        this.name = name;
        this.flavors = flavors;
        this.compile = compile;
        this.runtime = runtime;
        this.type = type;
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
        merge.getExecutable().from(module.tools.executable());
        merge.getConfig().set(module.config);
        merge.getStrict().set(project.getProviders().gradleProperty("aarmerge.strict").map(Boolean::parseBoolean).orElse(false));

        merge.getGraph().set(project.provider(this::describe));
        Artifacts.connect(runtime, merge.getRuntimeArtifacts(), merge.getRuntimeFiles());
        Artifacts.connect(compile, merge.getCompileArtifacts(), merge.getCompileFiles());
        merge.getEmbeddedFiles().from(embedded.allFiles());

        merge.getConfigInputs().from(module.config, (Callable<List<String>>) () -> plan().paths("reads"));
        merge.getConfigOutputs().from((Callable<List<String>>) () -> plan().paths("writes"));
        merge.getConfigFolders().from((Callable<List<String>>) () -> plan().paths("folders"));
        DirectoryProperty build = project.getLayout().getBuildDirectory();
        merge.getOutcome().set(build.file("intermediates/aarmerge/" + name + "/outcome.json"));
        merge.getReports().set(build.dir("outputs/aarmerge/" + name));
    }

    /** Makes the two halves of a published variant list what stays outside. */
    void publishAs(Configuration api, Configuration runtimeHalf) {
        new Outgoing(this, api, true).listDependencies();
        new Outgoing(this, runtimeHalf, false).listDependencies();
        published.add(api.getName());
        published.add(runtimeHalf.getName());
    }

    Graph graph() {
        if (graph == null) {
            graph = new Graph(compile, runtime);
        }
        return graph;
    }

    private String describe() {
        Map<String, Object> description = graph().describe(embedded.requests());
        description.put("variant", name);
        description.put("flavors", flavors);
        description.put("allFlavors", module.flavors);
        description.put("published", published);
        return JsonOutput.toJson(description);
    }

    /** Asks the command what the merge will leave outside. That resolves the class paths, so it is put off until Gradle needs it. */
    Plan plan() {
        if (plan == null) {
            String build = Command.build(describe(), Map.of("runtime", Command.describe(Artifacts.published(runtime))));
            plan = Plan.ask(module, build);
        }
        return plan;
    }
}
