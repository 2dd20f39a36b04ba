package io.github.aarmerge.gradle;

import java.io.File;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.gradle.api.Transformer;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedArtifactResult;
import org.gradle.api.artifacts.type.ArtifactTypeDefinition;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.provider.ListProperty;

/** Finds the whole AAR or JAR of everything on a class path. */
final class Artifacts {
    /**
     * The forms in which a module of the build may offer itself, the most complete first. The Android plugin has no public
     * way to ask another module for its AAR. The one that it makes for lint is the same, but for the module's R class.
     */
    private static final List<String> MODULE_TYPES = List.of("android-lint-local-aar", "aar", "jar");

    private Artifacts() {}

    /** A file, with the {@link Graph#idOf id} of its component. */
    static final class Artifact implements Serializable {
        private static final long serialVersionUID = 1;

        final String owner;
        final String type;
        final File file;

        Artifact(String owner, String type, File file) {
            this.owner = owner;
            this.type = type;
            this.file = file;
        }
    }

    /** Adds the artifacts of a class path to a task, both as a list and as input files. */
    static void connect(Configuration classpath, ListProperty<Artifact> list, ConfigurableFileCollection files) {
        ArtifactCollection others = classpath.getIncoming()
                .artifactView(view -> view.componentFilter(id -> !(id instanceof ProjectComponentIdentifier)))
                .getArtifacts();
        list.addAll(others.getResolvedArtifacts().map(new Describe("")));
        files.from(others.getArtifactFiles());
        for (String type : MODULE_TYPES) {
            ArtifactCollection modules = classpath.getIncoming().artifactView(view -> {
                view.componentFilter(id -> id instanceof ProjectComponentIdentifier);
                view.getAttributes().attribute(ArtifactTypeDefinition.ARTIFACT_TYPE_ATTRIBUTE, type);
            }).getArtifacts();
            list.addAll(modules.getResolvedArtifacts().map(new Describe(type)));
            files.from(modules.getArtifactFiles());
        }
    }

    /** Returns the files of published libraries, which can be had before any task has run. */
    static List<Artifact> published(Configuration classpath) {
        return new Describe("").transform(classpath.getIncoming().artifactView(view -> {
            view.setLenient(true);
            view.componentFilter(id -> id instanceof ModuleComponentIdentifier);
        }).getArtifacts().getArtifacts());
    }

    /** Keeps the first form of each module. */
    static List<Artifact> mostComplete(Collection<Artifact> artifacts) {
        List<Artifact> kept = new ArrayList<>();
        for (Artifact artifact : artifacts) {
            if (kept.stream().noneMatch(other -> other.owner.equals(artifact.owner) && !other.type.equals(artifact.type))) {
                kept.add(artifact);
            }
        }
        return kept;
    }

    private static final class Describe implements Transformer<List<Artifact>, Set<ResolvedArtifactResult>> {
        private final String type;

        Describe(String type) {
            this.type = type;
        }

        @Override
        public List<Artifact> transform(Set<ResolvedArtifactResult> results) {
            List<Artifact> artifacts = new ArrayList<>();
            results.forEach(result -> artifacts.add(new Artifact(Graph.idOf(result.getId().getComponentIdentifier()), type, result.getFile())));
            return artifacts;
        }
    }
}
