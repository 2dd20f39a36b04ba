package io.github.aarmerge.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;

/** What the variants of one project share. */
final class LibraryModule {
    private static final String LAUNCHER = "org.junit.platform:junit-platform-console-standalone:1.14.4";

    final Project project;
    final Configuration embed;
    final Configuration launcher;
    final Tools tools;
    final File config;
    final AarmergeExtension extension;
    /** The names of all variants, flavors and build types. */
    final SortedSet<String> flavors = new TreeSet<>();
    final List<MergedVariant> variants = new ArrayList<>();

    LibraryModule(Project project) {
        this.project = project;
        embed = bucket("embed");
        embed.setDescription("Libraries to merge into this one.");
        tools = new Tools(project);
        config = project.file("aarmerge.toml");
        extension = project.getExtensions().create("aarmerge", AarmergeExtension.class);
        project.getPluginManager().withPlugin("publishing", applied -> Publications.watch(this));

        launcher = project.getConfigurations().create("aarmergeTestLauncher");
        launcher.setDescription("The JUnit Platform's launcher and engines, for the tests of the merged library.");
        launcher.setCanBeConsumed(false);
        launcher.defaultDependencies(all -> all.add(project.getDependencies().create(LAUNCHER)));
    }

    /** Returns what the build file has set, in the form of the command's type gradle.Extension. */
    Map<String, Object> settings() {
        Map<String, Object> settings = new TreeMap<>();
        settings.put("shadePackage", extension.getShadePackage().getOrNull());
        settings.put("resourcePrefix", extension.getResourcePrefix().getOrNull());
        settings.put("minify", extension.getMinify().getOrNull());
        settings.put("embedSources", extension.getEmbedSources().getOrNull());
        settings.values().removeIf(value -> value == null);
        return settings;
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
