package io.github.aarmerge.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;

/** What the variants of one project share. */
final class LibraryModule {
    final Project project;
    final Configuration embed;
    final Tools tools;
    final File config;
    /** The names of all variants, flavors and build types. */
    final SortedSet<String> flavors = new TreeSet<>();
    final List<MergedVariant> variants = new ArrayList<>();

    LibraryModule(Project project) {
        this.project = project;
        embed = bucket("embed");
        embed.setDescription("Libraries to merge into this one.");
        tools = new Tools(project);
        config = project.file("aarmerge.toml");
        project.getPluginManager().withPlugin("maven-publish", applied -> Publications.amend(this));
    }

    /** Returns a configuration that only holds dependencies. */
    Configuration bucket(String name) {
        return declaresOnly(project.getConfigurations().maybeCreate(name));
    }

    static Configuration declaresOnly(Configuration configuration) {
        configuration.setCanBeResolved(false);
        configuration.setCanBeConsumed(false);
        return configuration;
    }

    static String capitalize(String name) {
        return name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }
}
