package io.github.aarmerge.gradle;

import javax.inject.Inject;
import org.gradle.api.Project;
import org.gradle.api.configuration.BuildFeatures;
import org.gradle.util.GradleVersion;

/** Tells whether the build has Isolated Projects on, so that a project may not look into another. */
final class Isolation {
    private Isolation() {}

    static boolean isOn(Project project) {
        boolean canTell = GradleVersion.current().compareTo(GradleVersion.version("8.5")) >= 0;
        return canTell && project.getObjects().newInstance(Services.class).getFeatures().getIsolatedProjects()
                .getActive().get();
    }

    /** Gradle fills this in. */
    public interface Services {
        @Inject
        BuildFeatures getFeatures();
    }
}
