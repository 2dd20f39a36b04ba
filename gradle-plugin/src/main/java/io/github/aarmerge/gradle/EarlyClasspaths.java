package io.github.aarmerge.gradle;

import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ModuleVersionSelector;

/**
 * Makes twins of an Android variant's class paths, to be resolved while Gradle builds the task graph.
 *
 * <p>That is when Gradle asks what a module's offer or a publication depends on. The Android plugin warns of every
 * configuration of the project that is resolved so early, but for one named "classpath". A detached configuration would
 * do too, but would lack the rules that a build sets on all configurations, which a copy of that one has.
 */
final class EarlyClasspaths {
    private final Configuration template;

    EarlyClasspaths(Project project) {
        template = project.getConfigurations().maybeCreate("classpath");
        template.setDescription("Holds the build's resolution rules, for io.github.aarmerge.");
        template.setCanBeConsumed(false);
    }

    Resolution.Classpaths of(Configuration compile, Configuration runtime) {
        Resolution.Classpaths twins = new Resolution.Classpaths(twin(compile), twin(runtime));
        twins.compile.shouldResolveConsistentlyWith(twins.runtime);
        return twins;
    }

    private Configuration twin(Configuration classpath) {
        Configuration twin = template.copy(dependency -> false);
        twin.getDependencies().addAll(classpath.getIncoming().getDependencies());
        twin.getDependencyConstraints().addAll(classpath.getAllDependencyConstraints());
        for (Configuration parent : classpath.getHierarchy()) {
            parent.getExcludeRules().forEach(rule -> twin.exclude(Embedded.notation(rule)));
        }
        for (ModuleVersionSelector forced : classpath.getResolutionStrategy().getForcedModules()) {
            twin.getResolutionStrategy().force(forced.getGroup() + ":" + forced.getName() + ":" + forced.getVersion());
        }
        Embedded.copyAttributes(classpath.getAttributes(), twin.getAttributes());
        return twin;
    }
}
