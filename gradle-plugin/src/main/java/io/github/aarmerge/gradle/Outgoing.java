package io.github.aarmerge.gradle;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.artifacts.DependencyConstraint;
import org.gradle.api.artifacts.DependencySet;
import org.gradle.api.artifacts.ExternalModuleDependency;
import org.gradle.api.artifacts.ModuleDependency;
import org.gradle.api.artifacts.PublishArtifact;
import org.gradle.api.artifacts.dsl.DependencyHandler;
import org.gradle.api.file.RegularFile;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;

/** A configuration that tells other modules, or a publication, what the merged library depends on. */
final class Outgoing {
    private final MergedVariant variant;
    private final Resolution resolution;
    private final Configuration configuration;
    /** Takes the place of all that the configuration inherited. Gradle lets some configurations have no dependencies of their own. */
    private final Configuration bucket;
    private final boolean api;
    private final DependencyHandler handler;

    Outgoing(MergedVariant variant, Configuration configuration, boolean api) {
        this.variant = variant;
        resolution = variant.early;
        this.configuration = configuration;
        this.api = api;
        bucket = variant.module.bucket(configuration.getName() + "Outside");
        handler = variant.module.project.getDependencies();
    }

    /** Makes the configuration offer the output of a task in place of an artifact, and under the same name. */
    static void replaceArtifact(Configuration in, PublishArtifact old, Provider<RegularFile> file,
            TaskProvider<?> task) {
        in.getArtifacts().remove(old);
        in.getOutgoing().artifact(file, artifact -> {
            artifact.setType(old.getType());
            artifact.setExtension(old.getExtension());
            artifact.setClassifier(old.getClassifier());
            artifact.builtBy(task);
        });
    }

    /** Replaces the inherited dependencies with those that are not embedded, and adds what the embedded libraries need. */
    void listDependencies() {
        List<Configuration> parents = new ArrayList<>(configuration.getExtendsFrom());
        Set<Configuration> inherited = new LinkedHashSet<>();
        parents.forEach(parent -> inherited.addAll(parent.getHierarchy()));
        inherited.remove(variant.embedded.libraries);
        configuration.setExtendsFrom(List.of(bucket));
        for (Configuration parent : inherited) {
            parent.getExcludeRules().forEach(rule -> bucket.exclude(Embedded.notation(rule)));
        }
        bucket.withDependencies(all -> {
            // This runs the actions by which other plugins add dependencies late, as Kotlin's does.
            parents.forEach(parent -> parent.getIncoming().getDependencies());
            for (Configuration parent : inherited) {
                parent.getDependencies().forEach(dependency -> addDeclared(dependency, all));
                bucket.getDependencyConstraints().addAll(parent.getDependencyConstraints());
            }
            for (Plan.Library library : resolution.plan().dependencies()) {
                if (!library.declared && (library.api || !api)) {
                    all.add(excluding(library, library.request.selectVariant(create(library), handler)));
                }
            }
            for (Plan.Library library : resolution.plan().constraints()) {
                if (library.api || !api) {
                    DependencyConstraint constraint = handler.getConstraints().create(library.module());
                    constraint.version(library.request::applyTo);
                    bucket.getDependencyConstraints().add(constraint);
                }
            }
        });
    }

    /** Keeps the embedded libraries that users get anyway at the versions that were built against. */
    void alignShared() {
        bucket.withDependencies(all -> {
            for (Plan.Library library : resolution.plan().shared()) {
                bucket.getDependencyConstraints().add(handler.getConstraints().create(library.module() + ":" + library.version));
            }
        });
    }

    private void addDeclared(Dependency dependency, DependencySet all) {
        if (!(dependency instanceof ModuleDependency)) {
            if (variant.type.equals("jar")) { // an AAR holds the files that its module depends on
                all.add(dependency);
            }
            return;
        }
        String module = resolution.graph().moduleFor(dependency);
        if (resolution.plan().embeds(module)) {
            return;
        }
        for (Plan.Library library : resolution.plan().dependencies()) {
            if (library.module().equals(module) && (library.needed || !library.excludes.isEmpty())) {
                ModuleDependency copy = Embedded.copyOf((ModuleDependency) dependency);
                raise(copy, library);
                all.add(excluding(library, copy));
                return;
            }
        }
        all.add(dependency);
    }

    /** An embedded library may ask for a higher version than the build file does, and users no longer see its request. */
    private static void raise(ModuleDependency dependency, Plan.Library library) {
        if (!library.needed || !(dependency instanceof ExternalModuleDependency) || !Graph.requestOf(dependency).equals(library.module())) {
            return;
        }
        ((ExternalModuleDependency) dependency).version(version -> {
            if (version.getStrictVersion().isEmpty() && !version.getRequiredVersion().equals(library.version)) {
                version.require(library.version);
            }
        });
    }

    private ModuleDependency create(Plan.Library library) {
        if (library.project.isEmpty()) {
            ExternalModuleDependency dependency = (ExternalModuleDependency) handler.create(library.module());
            dependency.version(library.request::applyTo);
            return dependency;
        }
        return (ModuleDependency) handler.project(Map.of("path", library.project));
    }

    private static Dependency excluding(Plan.Library library, ModuleDependency dependency) {
        library.excludes.forEach(excluded -> dependency.exclude(Map.of("group", excluded.group, "module", excluded.name)));
        return dependency;
    }
}
