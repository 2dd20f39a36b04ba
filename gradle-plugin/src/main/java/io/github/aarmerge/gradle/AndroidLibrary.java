package io.github.aarmerge.gradle;

import com.android.build.api.artifact.SingleArtifact;
import com.android.build.api.variant.Component;
import com.android.build.api.variant.ComponentIdentity;
import com.android.build.api.variant.LibraryAndroidComponentsExtension;
import com.android.build.api.variant.LibraryVariant;
import com.android.build.api.variant.LibraryVariantBuilder;
import com.android.build.api.variant.TestComponent;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gradle.api.Action;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.attributes.Attribute;

/** Merges each variant of an Android library. */
final class AndroidLibrary {
    /**
     * Marks what a module offers before the merge. Only its own tests ask for that, since they are compiled against the
     * original names. All others get the merged AAR: of two equal offers, Gradle takes the one with fewer attributes.
     */
    private static final Attribute<String> UNMERGED = Attribute.of("io.github.aarmerge.unmerged", String.class);

    private static final String SUFFIX = "Embed";

    private final LibraryModule module;
    private final Project project;
    private final ConfigurationContainer configurations;
    private final LibraryAndroidComponentsExtension android;
    private final EarlyClasspaths earlyClasspaths;
    private final List<Configuration> madeOnDemand = new ArrayList<>();

    AndroidLibrary(LibraryModule module) {
        this.module = module;
        project = module.project;
        configurations = project.getConfigurations();
        earlyClasspaths = new EarlyClasspaths(project);
        android = project.getExtensions().getByType(LibraryAndroidComponentsExtension.class);
    }

    void configure() {
        // A Kotlin script gets accessors only for what exists when the plugins have been applied.
        module.bucket("debug" + SUFFIX);
        module.bucket("release" + SUFFIX);
        configurations.addRule("Pattern: <flavor, build type or variant>Embed", name -> {
            if (name.endsWith(SUFFIX)) {
                madeOnDemand.add(LibraryModule.declaresOnly(configurations.create(name)));
            }
        });
        Action<LibraryVariantBuilder> noteNames = variant -> module.flavors.addAll(namesOf(variant));
        android.beforeVariants(android.selector().all(), noteNames);
        Action<LibraryVariant> merge = this::merge;
        android.onVariants(android.selector().all(), merge);

        // This follows the Android plugin's own action, and goes before those of the build file, which may read a publication.
        project.afterEvaluate(evaluated -> {
            refuseUnknownNames();
            module.variants.forEach(this::offerToPublications);
        });
    }

    /** Returns the names that a variant goes by, the most specific first. */
    private static Set<String> namesOf(ComponentIdentity variant) {
        Set<String> names = new LinkedHashSet<>();
        names.add(variant.getName());
        names.add(variant.getBuildType());
        names.add(variant.getFlavorName());
        variant.getProductFlavors().forEach(flavor -> names.add(flavor.getSecond()));
        names.removeIf(name -> name == null || name.isEmpty());
        return names;
    }

    private void merge(LibraryVariant variant) {
        Set<String> names = namesOf(variant);
        List<Configuration> buckets = names.stream().map(name -> module.bucket(name + SUFFIX)).collect(Collectors.toList());
        buckets.add(module.embed);
        MergedVariant merged = new MergedVariant(module, variant.getName(), names, buckets,
                variant.getCompileConfiguration(), variant.getRuntimeConfiguration(), "aar");

        // The Android plugin would pack a JAR on the runtime class path into the AAR, and refuse an AAR there.
        variant.getCompileConfiguration().extendsFrom(merged.embedded.files);
        for (Component nested : variant.getNestedComponents()) {
            nested.getCompileConfiguration().extendsFrom(merged.embedded.libraries, merged.embedded.files);
            if (nested instanceof TestComponent) {
                nested.getRuntimeConfiguration().extendsFrom(merged.embedded.files);
            }
            nested.getCompileConfiguration().getAttributes().attribute(UNMERGED, project.getPath());
            nested.getRuntimeConfiguration().getAttributes().attribute(UNMERGED, project.getPath());
        }

        merged.task.configure(task -> {
            task.getPlatform().from(android.getSdkComponents().getBootClasspath());
            task.getD8().from((Callable<List<File>>) module.tools::d8);
        });
        variant.getArtifacts().use(merged.task)
                .wiredWithFiles(MergeTask::getLibrary, MergeTask::getMerged)
                .toTransform(SingleArtifact.AAR.INSTANCE);

        // By then the Android and Kotlin plugins have given the configurations their last attributes.
        project.afterEvaluate(evaluated -> {
            merged.embedded.resolveLike(variant.getRuntimeConfiguration());
            Resolution early = new Resolution(merged,
                    () -> earlyClasspaths.of(variant.getCompileConfiguration(), variant.getRuntimeConfiguration()));
            offerToModules(variant, merged, early, "Api");
            offerToModules(variant, merged, early, "Runtime");
        });
    }

    /** The rule makes any configuration that is asked for, so a typing mistake would embed nothing in silence. */
    private void refuseUnknownNames() {
        for (Configuration bucket : madeOnDemand) {
            String name = bucket.getName().substring(0, bucket.getName().length() - SUFFIX.length());
            if (!module.flavors.contains(name) && !bucket.getDependencies().isEmpty()) {
                throw new GradleException(bucket.getName() + " would embed nothing: " + project.getDisplayName()
                        + " has no flavor, build type or variant named '" + name + "'. It has " + String.join(", ", module.flavors) + ".");
            }
        }
    }

    /** The Android plugin gives other modules a library's classes and resources piece by piece, never its AAR. */
    private void offerToModules(LibraryVariant variant, MergedVariant merged, Resolution early, String usage) {
        Configuration unmerged = configurations.getByName(variant.getName() + usage + "Elements");
        Configuration offer = configurations.create(variant.getName() + "Merged" + usage + "Elements");
        offer.setDescription("The merged AAR of " + variant.getName() + ", for other modules.");
        offer.setCanBeResolved(false);
        offer.setVisible(false);
        offer.setExtendsFrom(unmerged.getExtendsFrom());
        Embedded.copyAttributes(unmerged, offer);
        unmerged.getOutgoing().getCapabilities().forEach(offer.getOutgoing()::capability);
        unmerged.getAttributes().attribute(UNMERGED, project.getPath());
        offer.getOutgoing().artifact(variant.getArtifacts().get(SingleArtifact.AAR.INSTANCE), aar -> aar.setType("aar"));

        Outgoing outgoing = new Outgoing(merged, early, offer, usage.equals("Api"));
        outgoing.listDependencies();
        outgoing.alignShared();
    }

    private void offerToPublications(MergedVariant merged) {
        String runtimeEnd = "RuntimePublication";
        for (String name : new ArrayList<>(configurations.getNames())) {
            if (!name.startsWith(merged.name) || !name.endsWith(runtimeEnd)) {
                continue;
            }
            Configuration runtime = configurations.getByName(name);
            if (runtime.getExtendsFrom().contains(merged.runtime)) {
                String start = name.substring(0, name.length() - runtimeEnd.length());
                merged.publishAs(configurations.getByName(start + "ApiPublication"), runtime);
            }
        }
    }
}
