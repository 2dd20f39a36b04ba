package io.github.aarmerge.gradle;

import com.android.build.api.artifact.ScopedArtifact;
import com.android.build.api.variant.Component;
import com.android.build.api.variant.LibraryVariant;
import com.android.build.api.variant.ScopedArtifacts;
import java.util.Collection;
import org.gradle.api.Project;
import org.gradle.api.artifacts.type.ArtifactTypeDefinition;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.TaskProvider;

/** Gives the task that tests a merged variant the module's unit tests. */
final class AndroidTests {
    private AndroidTests() {}

    static void register(MergedVariant merged, LibraryVariant variant, Collection<LibraryVariant> all) {
        TaskProvider<MergedTestTask> task = merged.registerTest();
        Component tests = unitTestsFor(variant, all);
        if (tests == null) {
            return; // the run says that there are none
        }
        ScopedArtifacts artifacts = tests.getArtifacts().forScope(ScopedArtifacts.Scope.PROJECT);
        artifacts.use(task).toGet(ScopedArtifact.CLASSES.INSTANCE, MergedTestTask::getClassJars,
                MergedTestTask::getClassFolders);
        artifacts.use(task).toGet(ScopedArtifact.JAVA_RES.INSTANCE, MergedTestTask::getResourceJars,
                MergedTestTask::getResourceFolders);
        Project project = merged.module.project;
        task.configure(test -> {
            test.getTestClasses().from(test.getClassJars(), test.getClassFolders(), test.getResourceJars(),
                    test.getResourceFolders());
            test.useTestClasspath(tests.getRuntimeConfiguration());
            if (new AndroidBlock(project).returnsDefaultValues()) {
                test.getTestPlatform().from(platformWithDefaultValues(project));
            }
        });
    }

    /**
     * From version 9 on, the Android plugin makes unit tests for one build type only. Those then serve the others too.
     */
    private static Component unitTestsFor(LibraryVariant variant, Collection<LibraryVariant> all) {
        Component tests = unitTestsOf(variant);
        for (LibraryVariant other : all) {
            if (tests == null && other.getProductFlavors().equals(variant.getProductFlavors())) {
                tests = unitTestsOf(other);
            }
        }
        return tests;
    }

    private static Component unitTestsOf(LibraryVariant variant) {
        return variant.getHostTests().get("UnitTest");
    }

    /**
     * Returns the android.jar of the plugin's own test task, whose methods do not throw. The variant API does not have
     * it.
     */
    private static FileCollection platformWithDefaultValues(Project project) {
        return project.getConfigurations().getByName("androidApis").getIncoming().artifactView(view -> {
            view.getAttributes().attribute(ArtifactTypeDefinition.ARTIFACT_TYPE_ATTRIBUTE, "android-mockable-jar");
            view.getAttributes().attribute(Attribute.of("returnDefaultValues", Boolean.class), true);
        }).getFiles();
    }
}
