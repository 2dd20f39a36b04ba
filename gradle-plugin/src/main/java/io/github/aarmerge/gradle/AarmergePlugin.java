package io.github.aarmerge.gradle;

import java.util.List;
import java.util.stream.Stream;
import org.gradle.api.GradleException;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.plugins.PluginManager;

/**
 * Adds the configuration {@code embed} to a library, and puts a merged AAR or JAR in the place of its own.
 *
 * <p>Gradle resolves, and the aarmerge command decides and merges. The plugin only carries data between the two.
 */
public class AarmergePlugin implements Plugin<Project> {
    private static final String ANDROID = "com.android.library";
    private static final String MULTIPLATFORM = "com.android.kotlin.multiplatform.library";
    private static final String JAVA = "java";

    @Override
    public void apply(Project project) {
        LibraryModule module = new LibraryModule(project);
        PluginManager plugins = project.getPluginManager();
        for (String id : List.of(ANDROID, MULTIPLATFORM)) {
            plugins.withPlugin(id, applied -> {
                requireAndroidApi();
                new AndroidLibrary(module, id.equals(ANDROID)).configure();
            });
        }
        plugins.withPlugin(JAVA, applied -> new JavaLibrary(module).configure());
        project.afterEvaluate(evaluated -> {
            if (Stream.of(ANDROID, MULTIPLATFORM, JAVA).noneMatch(plugins::hasPlugin)) {
                throw new GradleException("io.github.aarmerge merges libraries. Apply " + ANDROID + ", " + MULTIPLATFORM
                        + " or java-library to " + project.getDisplayName() + " too.");
            }
        });
    }

    /** A plugin sees only the plugins that are loaded with it or above it. */
    private static void requireAndroidApi() {
        try {
            Class.forName("com.android.build.api.variant.LibraryAndroidComponentsExtension");
        } catch (ClassNotFoundException e) {
            throw new GradleException("io.github.aarmerge cannot see the Android Gradle plugin. Load both in the root build file:\n"
                    + "plugins {\n"
                    + "    id 'com.android.library' version '...' apply false\n"
                    + "    id 'io.github.aarmerge' version '" + Tools.version() + "' apply false\n"
                    + "}", e);
        }
    }
}
