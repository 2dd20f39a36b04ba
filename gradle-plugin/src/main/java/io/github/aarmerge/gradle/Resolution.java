package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.util.Map;
import java.util.function.Supplier;
import org.gradle.api.artifacts.Configuration;

/** A variant's class paths, and what follows from them. They are resolved only when Gradle asks for something. */
final class Resolution {
    private final MergedVariant variant;
    private final Supplier<Classpaths> source;
    private Classpaths classpaths;
    private Graph graph;
    private Plan plan;

    Resolution(MergedVariant variant, Supplier<Classpaths> source) {
        this.variant = variant;
        this.source = source;
    }

    /** The two class paths of a variant. */
    static final class Classpaths {
        final Configuration compile;
        final Configuration runtime;

        Classpaths(Configuration compile, Configuration runtime) {
            this.compile = compile;
            this.runtime = runtime;
        }
    }

    Graph graph() {
        if (graph == null) {
            classpaths = source.get();
            graph = new Graph(classpaths.compile, classpaths.runtime);
        }
        return graph;
    }

    String describe() {
        Map<String, Object> description = graph().describe(variant.embedded.requests());
        description.putAll(variant.names());
        return JsonOutput.toJson(description);
    }

    /** Asks the command what the merge will leave outside. */
    Plan plan() {
        if (plan == null) {
            String description = describe();
            plan = Plan.ask(variant.module, description, Artifacts.published(classpaths.runtime));
        }
        return plan;
    }
}
