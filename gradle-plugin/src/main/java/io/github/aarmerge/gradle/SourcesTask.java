package io.github.aarmerge.gradle;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.result.ResolvedArtifactResult;
import org.gradle.api.attributes.Category;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.MapProperty;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;
import org.gradle.work.DisableCachingByDefault;

/** Joins a module's sources JAR with the sources of what it embeds, under the merge's names. */
@DisableCachingByDefault(because = "It takes no longer than a download")
public abstract class SourcesTask extends BuildTask {
    /**
     * These give the sources JARs that are variants of their own, and those that an Android module offers beside its
     * classes.
     */
    private ArtifactCollection documentation;
    private ArtifactCollection ofAndroidModules;

    /** The sources JAR that is published. */
    @OutputFile
    public abstract RegularFileProperty getMerged();

    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    protected abstract ConfigurableFileCollection getOwnSources();

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    protected abstract ConfigurableFileCollection getEmbeddedSources();

    /** Gives the {@link Graph#idOf id} of the module that each folder of sources belongs to. */
    @Internal
    protected abstract MapProperty<File, String> getFolders();

    void useJarsOf(ArtifactCollection documentation, ArtifactCollection ofAndroidModules) {
        this.documentation = documentation;
        this.ofAndroidModules = ofAndroidModules;
        getEmbeddedSources().from(documentation.getArtifactFiles(), ofAndroidModules.getArtifactFiles());
    }

    @TaskAction
    protected void merge() throws IOException {
        Map<String, Artifacts.Artifact> jars = new TreeMap<>();
        Artifacts.describe("", ofAndroidModules).forEach(jar -> jars.put(jar.owner, jar));
        for (ResolvedArtifactResult found : documentation.getArtifacts()) {
            // A variant that states no category matches too, and that may be the library itself.
            if (Request.categoryOf(found.getVariant().getAttributes()).equals(Category.DOCUMENTATION)) {
                String owner = Graph.idOf(found.getId().getComponentIdentifier());
                jars.put(owner, new Artifacts.Artifact(owner, "", found.getFile()));
            }
        }
        // A module that makes no sources JAR gets one of its folders.
        Map<String, SortedMap<String, Path>> loose = new TreeMap<>();
        for (Map.Entry<File, String> folder : getFolders().get().entrySet()) {
            if (!jars.containsKey(folder.getValue())) {
                loose.computeIfAbsent(folder.getValue(), owner -> new TreeMap<>())
                        .putAll(Folders.list(folder.getKey().toPath()));
            }
        }
        for (Map.Entry<String, SortedMap<String, Path>> module : loose.entrySet()) {
            if (!module.getValue().isEmpty()) {
                File jar = new File(getTemporaryDir(), jars.size() + "-sources.jar");
                pack(module.getValue(), jar);
                jars.put(module.getKey(), new Artifacts.Artifact(module.getKey(), "", jar));
            }
        }
        run("sources", List.of(), Map.of(
                "ownSources", getOwnSources().getSingleFile().getPath(),
                "sources", Command.describe(new ArrayList<>(jars.values())),
                "mergedSources", pathOf(getMerged())));
    }

    private static void pack(Map<String, Path> files, File jar) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar.toPath()))) {
            for (Map.Entry<String, Path> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                Files.copy(file.getValue(), zip);
            }
        }
    }
}
