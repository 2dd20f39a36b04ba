package io.github.aarmerge.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.result.ResolvedArtifactResult;
import org.gradle.api.artifacts.type.ArtifactTypeDefinition;
import org.gradle.api.file.ConfigurableFileCollection;

/** Finds the whole AAR or JAR of everything on a class path. */
final class Artifacts {
    /**
     * The forms in which a module of the build may offer itself, the most complete first. The Android plugin has no public
     * way to ask another module for its AAR. {@link ModuleAars} completes the one that it makes for lint.
     */
    private static final List<String> MODULE_TYPES = List.of("android-lint-local-aar", "aar", "jar");

    /** Gives the artifacts of each type. All that is no module of the build has the type "". */
    private final Map<String, ArtifactCollection> views = new LinkedHashMap<>();

    /** A file, with the {@link Graph#idOf id} of its component. */
    static final class Artifact {
        final String owner;
        final String type;
        final File file;

        Artifact(String owner, String type, File file) {
            this.owner = owner;
            this.type = type;
            this.file = file;
        }
    }

    Artifacts(Configuration classpath) {
        views.put("", classpath.getIncoming()
                .artifactView(view -> view.componentFilter(id -> !(id instanceof ProjectComponentIdentifier)))
                .getArtifacts());
        MODULE_TYPES.forEach(type -> views.put(type, ofModules(classpath, type)));
    }

    /** Returns the artifacts of one type that the modules of the build offer. */
    static ArtifactCollection ofModules(Configuration classpath, String type) {
        return classpath.getIncoming().artifactView(view -> {
            view.componentFilter(id -> id instanceof ProjectComponentIdentifier);
            view.getAttributes().attribute(ArtifactTypeDefinition.ARTIFACT_TYPE_ATTRIBUTE, type);
        }).getArtifacts();
    }

    void addFilesTo(ConfigurableFileCollection files) {
        views.values().forEach(view -> files.from(view.getArtifactFiles()));
    }

    /** Returns the artifacts, with only the most complete form of each module. */
    List<Artifact> list() {
        List<Artifact> all = new ArrayList<>();
        views.forEach((type, view) -> {
            List<Artifact> found = describe(type, view);
            found.removeIf(artifact -> all.stream().anyMatch(earlier -> earlier.owner.equals(artifact.owner)));
            all.addAll(found);
        });
        return all;
    }

    /** Is {@link #list} with no owner for test fixtures, which are no part of the library that they belong to. */
    List<Artifact> listWithFixturesApart() {
        List<Artifact> all = list();
        all.replaceAll(a -> a.file.getName().contains("-test-fixtures.") ? new Artifact("", a.type, a.file) : a);
        return all;
    }

    /** Returns the files of published libraries, which can be had before any task has run. */
    static List<Artifact> published(Configuration classpath) {
        return describe("", classpath.getIncoming().artifactView(view -> {
            view.setLenient(true);
            view.componentFilter(id -> id instanceof ModuleComponentIdentifier);
        }).getArtifacts());
    }

    static List<Artifact> describe(String type, ArtifactCollection view) {
        List<Artifact> artifacts = new ArrayList<>();
        for (ResolvedArtifactResult result : view.getArtifacts()) {
            artifacts.add(new Artifact(Graph.idOf(result.getId().getComponentIdentifier()), type, result.getFile()));
        }
        return artifacts;
    }
}
