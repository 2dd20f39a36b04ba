package io.github.aarmerge.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.gradle.api.Project;
import org.gradle.api.artifacts.ArtifactCollection;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.PublishArtifact;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.attributes.AttributeContainer;
import org.gradle.api.attributes.Category;
import org.gradle.api.attributes.DocsType;
import org.gradle.api.model.ObjectFactory;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.TaskProvider;

/** Publishes a variant's sources together with those of what it embeds. */
final class Sources {
    private final MergedVariant variant;
    private final Project project;
    /** One serves all publications of the variant. */
    private TaskProvider<SourcesTask> task;

    Sources(MergedVariant variant) {
        this.variant = variant;
        project = variant.module.project;
    }

    /** Puts the merged sources in place of the JAR that the configuration offers, if there is such a configuration. */
    void replaceIn(String name) {
        Configuration published = project.getConfigurations().findByName(name);
        boolean isWanted = variant.module.extension.getEmbedSources().getOrElse(true);
        if (!isWanted || published == null || published.getAllArtifacts().isEmpty()) {
            return;
        }
        PublishArtifact own = published.getAllArtifacts().iterator().next();
        if (task == null) {
            String taskName = "embed" + variant.nameInTasks() + "Sources";
            task = project.getTasks().register(taskName, SourcesTask.class, sources -> configure(sources, own));
        }
        published.setExtendsFrom(List.of()); // Kotlin's plugin has the JAR in a parent too
        Outgoing.replaceArtifact(published, own, task.flatMap(SourcesTask::getMerged), task);
    }

    private void configure(SourcesTask sources, PublishArtifact own) {
        sources.setDescription("Joins the sources of " + variant.name + " with those of the embedded libraries.");
        variant.giveInputsTo(sources);
        sources.getOwnSources().from(own.getFile()).builtBy(own.getBuildDependencies());
        sources.getMerged().set(variant.intermediate("sources/" + own.getFile().getName()));
        sources.useJarsOf(documentation(), Artifacts.ofModules(variant.runtime, "android-sources-jar"));
        sources.getFolders().set(project.provider(this::folders));
        sources.getEmbeddedSources().from((Callable<List<File>>) () -> new ArrayList<>(folders().keySet()));
    }

    /** Returns the sources JARs of the embedded libraries. It is lenient since many have none. */
    private ArtifactCollection documentation() {
        // The configuration cache may store the filter, so that holds only a provider.
        Provider<Set<String>> embedded = project.provider(() -> variant.early.plan().embedded());
        return variant.runtime.getIncoming().artifactView(view -> {
            view.setLenient(true);
            view.withVariantReselection();
            view.componentFilter(
                    id -> id instanceof ProjectComponentIdentifier || embedded.get().contains(Graph.idOf(id)));
            ObjectFactory objects = project.getObjects();
            AttributeContainer wanted = view.getAttributes();
            Embedded.copyAttributes(variant.runtime.getAttributes(), wanted);
            wanted.attribute(Category.CATEGORY_ATTRIBUTE, objects.named(Category.class, Category.DOCUMENTATION));
            wanted.attribute(DocsType.DOCS_TYPE_ATTRIBUTE, objects.named(DocsType.class, DocsType.SOURCES));
        }).getArtifacts();
    }

    /**
     * Returns where the embedded modules have their sources by convention. Gradle lets a project know no more of
     * another.
     */
    private Map<File, String> folders() {
        Map<File, String> folders = new LinkedHashMap<>();
        for (Graph.Subproject module : variant.embeddedModules()) {
            List<String> sourceSets = new ArrayList<>(List.of("main", "commonMain", "androidMain"));
            sourceSets.addAll(module.variantNames);
            for (String sourceSet : sourceSets) {
                File folder = new File(project.project(module.path).getProjectDir(), "src/" + sourceSet);
                folders.put(new File(folder, "java"), module.id);
                folders.put(new File(folder, "kotlin"), module.id);
            }
        }
        return folders;
    }
}
