package io.github.aarmerge.gradle;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.ConfigurableFileCollection;

/**
 * Makes whole AARs of the build's Android modules.
 *
 * <p>The AAR that a module offers is made for lint, and that of a multiplatform module lacks what lint does not read.
 * So it is held against the pieces that the module offers to an app, and gets those that it lacks.
 */
final class ModuleAars {
    /** Gives the artifact type of each piece, by its place in an AAR. */
    private static final Map<String, String> TYPES = Map.of(
            "assets/", "android-assets",
            "jni/", "android-jni",
            "proguard.txt", "android-consumer-proguard-rules",
            "baseline-prof.txt", "android-art-profile",
            "lint.jar", "android-lint");

    private final Map<String, ArtifactCollection> pieces = new TreeMap<>();

    ModuleAars(Configuration runtime) {
        TYPES.forEach((place, type) -> pieces.put(place, Artifacts.ofModules(runtime, type)));
    }

    void addFilesTo(ConfigurableFileCollection files) {
        pieces.values().forEach(view -> files.from(view.getArtifactFiles()));
    }

    /** Returns the artifacts with a whole copy, in folder, in place of each AAR that was made for lint. */
    List<Artifacts.Artifact> complete(List<Artifacts.Artifact> artifacts, Path folder) throws IOException {
        List<Artifacts.Artifact> whole = new ArrayList<>();
        for (Artifacts.Artifact artifact : artifacts) {
            if (artifact.type.isEmpty() || !artifact.file.getName().equals("out.aar")) {
                whole.add(artifact);
                continue;
            }
            // The Android plugin gives each the same name, and messages go by file names.
            String module = artifact.owner.substring(artifact.owner.indexOf(':') + 1);
            Path copy = folder.resolve(module.replace(':', '/') + ".aar");
            Files.createDirectories(copy.getParent());
            Files.copy(artifact.file.toPath(), copy, StandardCopyOption.REPLACE_EXISTING);
            try (FileSystem aar = FileSystems.newFileSystem(copy, (ClassLoader) null)) {
                for (String place : pieces.keySet()) {
                    addLacking(aar, place, artifact.owner);
                }
            }
            whole.add(new Artifacts.Artifact(artifact.owner, artifact.type, copy.toFile()));
        }
        return whole;
    }

    private void addLacking(FileSystem aar, String place, String owner) throws IOException {
        if (Files.exists(aar.getPath(place))) {
            return;
        }
        // A piece that is one file in an AAR may be offered as a folder of several, as the consumer rules are.
        Map<String, List<Path>> entries = new TreeMap<>();
        for (Artifacts.Artifact piece : Artifacts.describe("", pieces.get(place))) {
            if (piece.owner.equals(owner)) {
                Folders.list(piece.file.toPath()).forEach((name, file) -> {
                    String entry = place.endsWith("/") ? place + name : place;
                    entries.computeIfAbsent(entry, any -> new ArrayList<>()).add(file);
                });
            }
        }
        for (Map.Entry<String, List<Path>> entry : entries.entrySet()) {
            Path target = aar.getPath("/" + entry.getKey());
            Files.createDirectories(target.getParent());
            try (OutputStream out = Files.newOutputStream(target)) {
                for (Path file : entry.getValue()) {
                    Files.copy(file, out);
                    if (entry.getValue().size() > 1) {
                        out.write('\n');
                    }
                }
            }
        }
    }
}
