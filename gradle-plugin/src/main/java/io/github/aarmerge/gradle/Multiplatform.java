package io.github.aarmerge.gradle;

import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.artifacts.ProjectDependency;

/** What differs in a Kotlin Multiplatform library. Only its Android target is merged. */
final class Multiplatform {
    /** Kotlin's plugin publishes a configuration through a copy that has this after its name. */
    static final String PUBLISHED = "-published";

    /** Kotlin's plugin sets up a project in about ten stages, each in a further round of afterEvaluate. */
    private static final int ROUNDS = 32;

    private Multiplatform() {}

    static boolean isApplied(Project project) {
        return project.getPluginManager().hasPlugin("org.jetbrains.kotlin.multiplatform");
    }

    /** Runs the action at once, or, in a multiplatform project, when Kotlin's plugin has made its publications. */
    static void whenSetUp(Project project, Runnable action) {
        after(isApplied(project) ? ROUNDS : 0, project, action);
    }

    private static void after(int rounds, Project project, Runnable action) {
        if (rounds == 0) {
            action.run();
        } else {
            project.afterEvaluate(evaluated -> after(rounds - 1, project, action));
        }
    }

    /** Takes the embedded modules out of what the root publication lists for common code. */
    static void hideEmbeddedFromRoot(LibraryModule module) {
        Configuration common = module.project.getConfigurations().findByName("metadataApiElements");
        if (common == null) {
            return;
        }
        List<Configuration> parents = List.copyOf(common.getExtendsFrom());
        Configuration outside = module.bucket(common.getName() + "Outside");
        common.setExtendsFrom(List.of(outside));
        outside.withDependencies(all -> {
            for (Configuration parent : parents) {
                for (Dependency dependency : parent.getIncoming().getDependencies()) {
                    if (!isPrivate(module, dependency)) {
                        all.add(dependency);
                    }
                }
                outside.getDependencyConstraints().addAll(parent.getAllDependencyConstraints());
            }
        });
    }

    /** Refuses to publish another target with a dependency that its users could not resolve. */
    static void checkTarget(LibraryModule module, String target) {
        SortedSet<String> paths = new TreeSet<>();
        for (String name : List.of(target + "ApiElements", target + "RuntimeElements")) {
            Configuration elements = module.project.getConfigurations().findByName(name);
            for (Dependency dependency : elements == null ? Set.<Dependency>of() : elements.getAllDependencies()) {
                if (isPrivate(module, dependency)) {
                    paths.add(Graph.requestOf(dependency));
                }
            }
        }
        if (!paths.isEmpty()) {
            throw new GradleException("io.github.aarmerge embeds " + String.join(" and ", paths)
                    + " only in the Android target of "
                    + module.project.getDisplayName() + ", but the publication " + target + " depends on it too.\n"
                    + "Take it out of the source sets of that target, or publish it and say so:\n"
                    + "aarmerge { publishedModules.addAll(\"" + String.join("\", \"", paths) + "\") }");
        }
    }

    /** Reports whether the dependency is a module of the build that users get only inside the merged library. */
    private static boolean isPrivate(LibraryModule module, Dependency dependency) {
        if (!(dependency instanceof ProjectDependency)) {
            return false;
        }
        String path = Graph.requestOf(dependency);
        return !module.extension.getPublishedModules().get().contains(path) && module.variants.stream()
                .filter(MergedVariant::isPublished)
                .flatMap(variant -> variant.embeddedModules().stream())
                .anyMatch(embedded -> embedded.path.equals(path));
    }
}
