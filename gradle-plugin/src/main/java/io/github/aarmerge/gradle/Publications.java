package io.github.aarmerge.gradle;

import groovy.json.JsonOutput;
import java.io.File;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gradle.api.Action;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFile;
import org.gradle.api.provider.Provider;
import org.gradle.api.publish.Publication;
import org.gradle.api.publish.PublishingExtension;
import org.gradle.api.publish.ivy.IvyPublication;
import org.gradle.api.publish.maven.MavenPublication;
import org.gradle.api.tasks.PathSensitivity;

/**
 * Checks that each publication has the merged library, and has the command correct its POM and .module file. Gradle
 * writes those from the plan, and a merge that shades may find that one more library must stay outside.
 */
final class Publications {
    private final LibraryModule module;
    private final Project project;
    private final Publication publication;

    private Publications(LibraryModule module, Publication publication) {
        this.module = module;
        this.publication = publication;
        project = module.project;
    }

    static void watch(LibraryModule module) {
        module.project.getExtensions().getByType(PublishingExtension.class).getPublications()
                .all(publication -> new Publications(module, publication).watch());
    }

    private void watch() {
        String end = "FileFor" + LibraryModule.capitalize(publication.getName()) + "Publication";
        Set<String> amended = Set.of("generatePom" + end, "generateMetadata" + end);
        // Gradle asks for these while it builds the task graph, so a check that fails there leaves nothing half
        // published.
        FileCollection outcomes = project.files((Callable<List<Provider<RegularFile>>>) this::outcomes);
        FileCollection executable = project.files((Callable<File>) module.tools::executable);
        project.getTasks().configureEach(task -> {
            if (amended.contains(task.getName()) || task.getName().equals("generateDescriptor" + end)) {
                task.getInputs().files(outcomes).withPropertyName("aarmergeOutcomes")
                        .withPathSensitivity(PathSensitivity.NONE);
            }
            if (amended.contains(task.getName())) {
                task.doLast(new Amend(executable, outcomes, project.provider(this::plans)));
            }
        });
    }

    private Set<File> files() {
        Set<File> files = new HashSet<>();
        if (publication instanceof MavenPublication) {
            ((MavenPublication) publication).getArtifacts().forEach(artifact -> files.add(artifact.getFile()));
        } else if (publication instanceof IvyPublication) {
            ((IvyPublication) publication).getArtifacts().forEach(artifact -> files.add(artifact.getFile()));
        }
        return files;
    }

    /** Returns the variants whose merged libraries the publication has. */
    private List<MergedVariant> variants() {
        Set<File> files = files();
        List<MergedVariant> variants = new ArrayList<>();
        for (MergedVariant variant : module.variants) {
            MergeTask merge = variant.task.get();
            if (files.contains(merge.getMerged().get().getAsFile())) {
                variants.add(variant);
            } else if (files.contains(merge.getLibrary().get().getAsFile()) && variant.changesLibrary()) {
                throw new GradleException("The publication " + publication.getName() + " of "
                        + project.getDisplayName() + " has the "
                        + variant.name + " library as it is before io.github.aarmerge merges it.\n"
                        + "In place of that artifact, publish the component or, with a POM of your own, this:\n"
                        + "artifact(" + variant.task.getName() + ".merged)    // in Kotlin: artifact(tasks.named<"
                        + MergeTask.class.getName() + ">(\"" + variant.task.getName() + "\").flatMap { it.merged })");
            }
        }
        if (variants.isEmpty() && Multiplatform.isApplied(project)) {
            Multiplatform.checkTarget(module, publication.getName());
        }
        return variants;
    }

    private List<Provider<RegularFile>> outcomes() {
        return variants().stream().map(variant -> variant.task.flatMap(MergeTask::getOutcome))
                .collect(Collectors.toList());
    }

    /** Returns what Gradle was told of each variant. */
    private String plans() {
        Map<String, Object> plans = new TreeMap<>();
        variants().forEach(variant -> plans.put(variant.name, variant.early.plan().json));
        return JsonOutput.toJson(plans);
    }

    private static final class Amend implements Action<Task> {
        private final FileCollection executable;
        private final FileCollection outcomes;
        private final Provider<String> plans;

        Amend(FileCollection executable, FileCollection outcomes, Provider<String> plans) {
            this.executable = executable;
            this.outcomes = outcomes;
            this.plans = plans;
        }

        @Override
        public void execute(Task task) {
            if (outcomes.isEmpty()) {
                return;
            }
            List<String> arguments = new ArrayList<>(List.of("amend", task.getOutputs().getFiles().getSingleFile().getPath()));
            outcomes.forEach(outcome -> arguments.add(outcome.getPath()));
            Command.run(executable.getSingleFile(), arguments, plans.get());
        }
    }
}
