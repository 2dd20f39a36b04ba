package io.github.aarmerge.gradle;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads folders as archives. */
final class Folders {
    private Folders() {}

    /**
     * Returns the files below root by their names in an archive. A root that is a file has the name "", and a missing
     * one is empty.
     */
    static SortedMap<String, Path> list(Path root) throws IOException {
        SortedMap<String, Path> files = new TreeMap<>();
        if (Files.exists(root)) {
            try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
                all.filter(Files::isRegularFile).forEach(file -> {
                    String name = root.relativize(file).toString().replace(File.separatorChar, '/');
                    files.put(name, file);
                });
            }
        }
        return files;
    }
}
