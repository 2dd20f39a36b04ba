package io.github.aarmerge.gradle;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.artifacts.ExcludeRule;
import org.gradle.api.artifacts.ExternalModuleDependency;
import org.gradle.api.artifacts.FileCollectionDependency;
import org.gradle.api.artifacts.ModuleDependency;
import org.gradle.api.artifacts.ProjectDependency;
import org.gradle.api.artifacts.VersionConstraint;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.attributes.AttributeContainer;
import org.gradle.api.file.FileCollection;

/** What the build file says that one variant embeds. */
final class Embedded {
    /** The coordinates and modules. They join the variant's own class paths, so that whatever sets a version there counts. */
    final Configuration libraries;
    final Configuration files;

    /** Finds the file dependencies of embedded modules too. Gradle's graph does not say whose a file is. */
    private final Configuration fileSearch;

    Embedded(LibraryModule module, String variant, List<Configuration> buckets) {
        libraries = module.bucket(variant + "EmbeddedLibraries");
        libraries.withDependencies(all -> {
            for (Configuration bucket : buckets) {
                bucket.getIncoming().getDependencies().withType(ModuleDependency.class).forEach(d -> all.add(withRulesOf(bucket, d)));
                libraries.getDependencyConstraints().addAll(bucket.getAllDependencyConstraints());
            }
        });
        files = module.bucket(variant + "EmbeddedFiles");
        files.withDependencies(all -> {
            for (Configuration bucket : buckets) {
                all.addAll(bucket.getIncoming().getDependencies().withType(FileCollectionDependency.class));
            }
        });

        fileSearch = module.project.getConfigurations().create(variant + "EmbeddedFileSearch");
        fileSearch.setCanBeConsumed(false);
        fileSearch.extendsFrom(files);
        fileSearch.withDependencies(all -> all.addAll(libraries.getIncoming().getDependencies().withType(ProjectDependency.class)));
    }

    /** Inheriting the rules instead would apply them to the variant's other dependencies too. */
    private static Dependency withRulesOf(Configuration bucket, ModuleDependency dependency) {
        if (bucket.getExcludeRules().isEmpty() && bucket.isTransitive()) {
            return dependency;
        }
        ModuleDependency copy = copyOf(dependency);
        bucket.getExcludeRules().forEach(rule -> copy.exclude(notation(rule)));
        if (!bucket.isTransitive()) {
            copy.setTransitive(false);
        }
        return copy;
    }

    /** Gradle's own copy turns a strict, preferred or rejected version into a plain one. */
    static ModuleDependency copyOf(ModuleDependency dependency) {
        ModuleDependency copy = dependency.copy();
        if (dependency instanceof ExternalModuleDependency) {
            VersionConstraint from = ((ExternalModuleDependency) dependency).getVersionConstraint();
            String[] rejected = from.getRejectedVersions().toArray(new String[0]);
            ((ExternalModuleDependency) copy).version(to -> {
                if (from.getStrictVersion().isEmpty()) {
                    to.require(from.getRequiredVersion());
                } else {
                    to.strictly(from.getStrictVersion());
                }
                to.prefer(from.getPreferredVersion());
                to.reject(rejected); // last, since each of the others clears them
            });
        }
        return copy;
    }

    static Map<String, String> notation(ExcludeRule rule) {
        Map<String, String> parts = new HashMap<>();
        parts.put(ExcludeRule.GROUP_KEY, rule.getGroup());
        parts.put(ExcludeRule.MODULE_KEY, rule.getModule());
        parts.values().removeIf(part -> part == null);
        return parts;
    }

    void resolveLike(Configuration runtime) {
        copyAttributes(runtime.getAttributes(), fileSearch.getAttributes());
        fileSearch.shouldResolveConsistentlyWith(runtime);
    }

    /** It is lenient because only the files matter here. The runtime class path reports what cannot be resolved. */
    FileCollection allFiles() {
        return fileSearch.getIncoming().artifactView(view -> {
            view.setLenient(true);
            view.componentFilter(id -> Graph.idOf(id).isEmpty());
        }).getFiles();
    }

    /** Returns the {@link Graph#requestOf requests} that name something to embed. */
    Set<String> requests() {
        Set<String> requests = new LinkedHashSet<>();
        libraries.getIncoming().getDependencies().forEach(d -> requests.add(Graph.requestOf(d)));
        return requests;
    }

    boolean isEmpty() {
        return libraries.getIncoming().getDependencies().isEmpty() && files.getIncoming().getDependencies().isEmpty();
    }

    static void copyAttributes(AttributeContainer from, AttributeContainer to) {
        for (Attribute<?> key : from.keySet()) {
            copy(key, from, to);
        }
    }

    private static <T> void copy(Attribute<T> key, AttributeContainer from, AttributeContainer to) {
        to.attribute(key, from.getAttribute(key));
    }
}
