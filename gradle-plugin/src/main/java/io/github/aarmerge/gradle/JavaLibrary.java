package io.github.aarmerge.gradle;

import java.util.List;
import java.util.Set;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.artifacts.ConfigurationPublications;
import org.gradle.api.file.Directory;
import org.gradle.api.plugins.BasePluginExtension;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.bundling.Jar;

/** Merges the JAR of a Java library. */
final class JavaLibrary {
    private static final String VARIANT = "main";

    private final LibraryModule module;
    private final Project project;
    private final ConfigurationContainer configurations;

    JavaLibrary(LibraryModule module) {
        this.module = module;
        project = module.project;
        configurations = project.getConfigurations();
    }

    void configure() {
        module.flavors.add(VARIANT);
        Configuration runtime = configurations.getByName("runtimeClasspath");
        Resolution.Classpaths classpaths = new Resolution.Classpaths(configurations.getByName("compileClasspath"),
                runtime);
        MergedVariant merged = new MergedVariant(module, VARIANT, Set.of(VARIANT), List.of(module.embed),
                classpaths, () -> classpaths, "jar", task -> {});
        for (String name : List.of("compileClasspath", "runtimeClasspath", "testCompileClasspath", "testRuntimeClasspath")) {
            configurations.getByName(name).extendsFrom(merged.embedded.libraries, merged.embedded.files);
        }

        // The module's own JAR makes way, so that build/libs holds the merged one under the usual name.
        TaskProvider<Jar> jar = project.getTasks().named("jar", Jar.class);
        Provider<Directory> libs = project.getExtensions().getByType(BasePluginExtension.class).getLibsDirectory();
        jar.configure(task -> {
            task.getDestinationDirectory().set(project.getLayout().getBuildDirectory().dir("intermediates/aarmerge/unmerged"));
            task.finalizedBy(merged.task);
        });
        merged.task.configure(task -> {
            task.getLibrary().set(jar.flatMap(Jar::getArchiveFile));
            task.getMerged().set(libs.zip(jar.get().getArchiveFileName(), Directory::file));
        });

        merged.registerTest().configure(task -> {
            SourceSet tests = project.getExtensions().getByType(SourceSetContainer.class)
                    .getByName(SourceSet.TEST_SOURCE_SET_NAME);
            task.getTestClasses().from(tests.getOutput());
            task.useTestClasspath(configurations.getByName(tests.getRuntimeClasspathConfigurationName()));
        });

        project.afterEvaluate(evaluated -> {
            merged.embedded.resolveLike(runtime);
            Configuration apiElements = configurations.getByName("apiElements");
            Configuration runtimeElements = configurations.getByName("runtimeElements");
            replaceJar(apiElements, jar.get(), merged);
            replaceJar(runtimeElements, jar.get(), merged);
            merged.publishAs(apiElements, runtimeElements);
            merged.sources.replaceIn("sourcesElements");
        });
    }

    private static void replaceJar(Configuration elements, Jar jar, MergedVariant merged) {
        ConfigurationPublications outgoing = elements.getOutgoing();
        outgoing.getVariants().clear(); // these offer the folders of classes and resources
        outgoing.getArtifacts().removeIf(artifact -> artifact.getFile().equals(jar.getArchiveFile().get().getAsFile()));
        outgoing.artifact(merged.task.flatMap(MergeTask::getMerged), artifact -> {
            artifact.setType("jar");
            artifact.setClassifier(jar.getArchiveClassifier().getOrNull());
            artifact.builtBy(merged.task);
        });
    }
}
