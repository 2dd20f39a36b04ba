package io.github.aarmerge.gradle;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.artifacts.dsl.DependencyHandler;
import org.gradle.api.artifacts.repositories.ArtifactRepository;
import org.gradle.api.initialization.dsl.ScriptHandler;
import org.gradle.api.plugins.ExtraPropertiesExtension;

/** Finds the aarmerge binary, and the build's D8. */
final class Tools {
    static final String PROPERTY = "aarmerge.executable";

    private static final String D8_CLASS = "com.android.tools.r8.D8";
    private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

    private final Project project;
    private File executable;
    private GradleException failure;
    private List<File> d8;

    Tools(Project project) {
        this.project = project;
        // Another project's build script may be used only now, while projects are configured one at a time.
        project.afterEvaluate(evaluated -> find());
    }

    static String version() {
        try (InputStream file = Tools.class.getResourceAsStream("version.txt")) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A binary that is missing fails only what needs it. */
    File executable() {
        find();
        if (failure != null) {
            throw failure;
        }
        return executable;
    }

    /** Gives the JAR of D8 and R8, or nothing. */
    List<File> d8() {
        find();
        return d8;
    }

    private void find() {
        if (d8 != null) {
            return;
        }
        d8 = project.getExtensions().findByName("androidComponents") == null ? List.of() : findD8();
        try {
            String name = null;
            for (Project enclosing : enclosingProjects()) {
                ExtraPropertiesExtension properties = enclosing.getExtensions().getExtraProperties();
                name = properties.has(PROPERTY) ? String.valueOf(properties.get(PROPERTY)) : name;
            }
            executable = name == null ? download() : named(name);
        } catch (GradleException e) {
            failure = e;
        }
    }

    /** A relative path starts at the root project. A bare name may also be on the PATH. */
    private File named(String name) {
        List<File> candidates = new ArrayList<>(List.of(project.getRootDir().toPath().resolve(name).toFile()));
        if (new File(name).getParent() == null) {
            for (String folder : project.getProviders().environmentVariable("PATH").getOrElse("").split(File.pathSeparator)) {
                candidates.add(new File(folder, WINDOWS && !name.endsWith(".exe") ? name + ".exe" : name));
            }
        }
        return candidates.stream().filter(File::isFile).findFirst().orElseThrow(
                () -> new GradleException("The Gradle property " + PROPERTY + " is '" + name + "', but there is no such file."));
    }

    /** Looks where plugins come from, since this one was published with its binary, and then among the project's repositories. */
    private File download() {
        String coordinate = "io.github.aarmerge:aarmerge:" + version() + ":" + platform() + "@exe";
        // A project may not resolve in its parent's build script, so its own borrows the repositories.
        ScriptHandler own = project.getBuildscript();
        for (ScriptHandler script : scripts()) {
            for (ArtifactRepository repository : new ArrayList<>(script.getRepositories())) {
                if (own.getRepositories().findByName(repository.getName()) == null) {
                    own.getRepositories().add(repository);
                }
            }
        }
        File found = resolve(own.getConfigurations(), own.getDependencies(), coordinate);
        if (found == null) {
            found = resolve(project.getConfigurations(), project.getDependencies(), coordinate);
        }
        if (found == null) {
            throw new GradleException("Cannot find " + coordinate + ", the binary of io.github.aarmerge.\n"
                    + "Add the plugin's repository to the repositories of " + project.getDisplayName()
                    + ", or set the Gradle property " + PROPERTY + " to the path of a binary.", failure);
        }
        failure = null;
        if (!found.canExecute() && !found.setExecutable(true)) {
            throw new GradleException("Cannot make " + found + " executable. Set the Gradle property " + PROPERTY + " to a copy that is.");
        }
        return found;
    }

    /** Returns null if the file cannot be had, and keeps the reason. */
    private File resolve(ConfigurationContainer configurations, DependencyHandler dependencies, String coordinate) {
        try {
            return configurations.detachedConfiguration(dependencies.create(coordinate)).getSingleFile();
        } catch (GradleException e) {
            failure = e;
            return null;
        }
    }

    /** Returns Go's names for the system and the processor. */
    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String processor = System.getProperty("os.arch").replace("x86_64", "amd64").replace("aarch64", "arm64");
        return (WINDOWS ? "windows" : system.startsWith("mac") ? "darwin" : system) + "-" + processor;
    }

    /**
     * Returns the project and those of its parents that it may look into, the outermost first, as class loaders search.
     */
    private List<Project> enclosingProjects() {
        if (Isolation.isOn(project)) {
            return List.of(project);
        }
        List<Project> projects = new ArrayList<>();
        for (Project p = project; p != null; p = p.getParent()) {
            projects.add(0, p);
        }
        return projects;
    }

    /** Returns the build scripts that may have loaded a plugin of this project. */
    private List<ScriptHandler> scripts() {
        return enclosingProjects().stream().map(Project::getBuildscript).collect(Collectors.toList());
    }

    private List<File> findD8() {
        File loaded = loadedD8();
        // Without its Java agent, Gradle loads altered copies of JARs, which run only inside Gradle.
        if (loaded != null && !loaded.getPath().contains("instrumented")) {
            return List.of(loaded);
        }
        for (ScriptHandler script : scripts()) {
            Configuration classpath = script.getConfigurations().getByName(ScriptHandler.CLASSPATH_CONFIGURATION);
            for (File jar : classpath.getAllDependencies().isEmpty() ? List.<File>of() : classpath.getFiles()) {
                if (holdsD8(jar)) {
                    return List.of(jar);
                }
            }
        }
        return List.of();
    }

    private static File loadedD8() {
        try {
            Class<?> loaded = Class.forName(D8_CLASS, false, Tools.class.getClassLoader());
            return new File(loaded.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (ClassNotFoundException | URISyntaxException e) {
            return null;
        }
    }

    private static boolean holdsD8(File jar) {
        try (ZipFile zip = new ZipFile(jar)) {
            return zip.getEntry(D8_CLASS.replace('.', '/') + ".class") != null;
        } catch (IOException notAJar) {
            return false;
        }
    }
}
