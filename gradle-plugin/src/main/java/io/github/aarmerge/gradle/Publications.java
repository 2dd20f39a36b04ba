package io.github.aarmerge.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.gradle.api.Action;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFile;
import org.gradle.api.provider.Provider;
import org.gradle.api.publish.PublishingExtension;
import org.gradle.api.publish.maven.MavenPublication;
import org.gradle.api.tasks.PathSensitivity;

/**
 * Has the command correct each POM and .module file. Gradle writes them from the plan, and a merge that shades may find
 * that one more library must stay outside.
 */
final class Publications {
    private Publications() {}

    static void amend(LibraryModule module) {
        Project project = module.project;
        project.getExtensions().getByType(PublishingExtension.class).getPublications().withType(MavenPublication.class).all(publication -> {
            String end = "FileFor" + LibraryModule.capitalize(publication.getName()) + "Publication";
            FileCollection outcomes = project.files((Callable<List<Provider<RegularFile>>>) () -> outcomesOf(module, publication));
            FileCollection executable = project.files((Callable<File>) module.tools::executable);
            project.getTasks().configureEach(task -> {
                if (task.getName().equals("generatePom" + end) || task.getName().equals("generateMetadata" + end)) {
                    task.getInputs().files(outcomes).withPropertyName("aarmergeOutcomes").withPathSensitivity(PathSensitivity.NONE);
                    task.doLast(new Amend(executable, outcomes));
                }
            });
        });
    }

    private static List<Provider<RegularFile>> outcomesOf(LibraryModule module, MavenPublication publication) {
        List<Provider<RegularFile>> outcomes = new ArrayList<>();
        for (MergedVariant variant : module.variants) {
            File merged = variant.task.get().getMerged().get().getAsFile();
            if (publication.getArtifacts().stream().anyMatch(artifact -> artifact.getFile().equals(merged))) {
                outcomes.add(variant.task.flatMap(MergeTask::getOutcome));
            }
        }
        return outcomes;
    }

    private static final class Amend implements Action<Task> {
        private final FileCollection executable;
        private final FileCollection outcomes;

        Amend(FileCollection executable, FileCollection outcomes) {
            this.executable = executable;
            this.outcomes = outcomes;
        }

        @Override
        public void execute(Task task) {
            List<String> arguments = new ArrayList<>(List.of("amend", task.getOutputs().getFiles().getSingleFile().getPath()));
            outcomes.forEach(outcome -> arguments.add(outcome.getPath()));
            Command.run(executable.getSingleFile(), arguments, "");
        }
    }
}
