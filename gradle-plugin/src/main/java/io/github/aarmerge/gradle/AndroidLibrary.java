package io.github.aarmerge.gradle;

import com.android.build.api.AndroidPluginVersion;
import com.android.build.api.artifact.SingleArtifact;
import com.android.build.api.variant.AndroidComponentsExtension;
import com.android.build.api.variant.Component;
import com.android.build.api.variant.ComponentIdentity;
import com.android.build.api.variant.LibraryVariant;
import com.android.build.api.variant.LibraryVariantBuilder;
import com.android.build.api.variant.TestComponent;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gradle.api.Action;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.ConfigurationContainer;
import org.gradle.api.artifacts.PublishArtifact;

/** Merges each variant of an Android library. */
final class AndroidLibrary {
    private static final String SUFFIX = "Embed";

    private final LibraryModule module;
    private final Project project;
    private final ConfigurationContainer configurations;
    /**
     * Is false for the Android target of a multiplatform library that has the plugin of its own. That has one variant.
     */
    private final boolean hasBuildTypes;
    private final AndroidComponentsExtension<?, LibraryVariantBuilder, LibraryVariant> android;
    private final EarlyClasspaths earlyClasspaths;
    private final List<Configuration> madeOnDemand = new ArrayList<>();
    private final Map<MergedVariant, LibraryVariant> variants = new LinkedHashMap<>();

    AndroidLibrary(LibraryModule module, boolean hasBuildTypes) {
        this.module = module;
        this.hasBuildTypes = hasBuildTypes;
        project = module.project;
        configurations = project.getConfigurations();
        earlyClasspaths = new EarlyClasspaths(project);
        android = components();
    }

    @SuppressWarnings("unchecked") // in these versions, both plugins' variants are LibraryVariants
    private AndroidComponentsExtension<?, LibraryVariantBuilder, LibraryVariant> components() {
        Object components = project.getExtensions().getByName("androidComponents");
        AndroidPluginVersion oldest = new AndroidPluginVersion(8, hasBuildTypes ? 5 : 13, 0);
        String need = "io.github.aarmerge needs version " + oldest.getMajor() + "." + oldest.getMinor()
                + " or later of the Android Gradle plugin" + (hasBuildTypes ? "." : " for a multiplatform library.");
        if (!(components instanceof AndroidComponentsExtension)) {
            throw new GradleException(need);
        }
        if (((AndroidComponentsExtension<?, ?, ?>) components).getPluginVersion().compareTo(oldest) < 0) {
            if (!hasBuildTypes) {
                throw new GradleException(need);
            }
            // A build that works on an older version must not be stopped for that alone.
            project.getLogger().warn(need + " Older versions are not tested.");
        }
        return (AndroidComponentsExtension<?, LibraryVariantBuilder, LibraryVariant>) components;
    }

    void configure() {
        Offers.addRules(project);
        configurations.addRule("Pattern: <flavor, build type or variant>Embed", name -> {
            if (name.endsWith(SUFFIX)) {
                madeOnDemand.add(LibraryModule.declaresOnly(configurations.create(name)));
            }
        });
        if (hasBuildTypes) {
            // A Kotlin script gets accessors only for what exists when the plugins have been applied.
            module.bucket("debug" + SUFFIX);
            module.bucket("release" + SUFFIX);
            Action<LibraryVariantBuilder> noteNames = variant -> module.flavors.addAll(namesOf(variant));
            android.beforeVariants(android.selector().all(), noteNames); // also of the variants that are turned off
        }
        Action<LibraryVariant> merge = this::merge;
        android.onVariants(android.selector().all(), merge);

        // This follows the Android plugin's own action, and goes before those of the build file, which may read a publication.
        project.afterEvaluate(evaluated -> Multiplatform.whenSetUp(project, this::finishVariants));
    }

    private void finishVariants() {
        refuseUnknownNames();
        variants.forEach((merged, variant) -> {
            offerToPublications(merged);
            offerToKotlinPublication(merged, variant);
            AndroidTests.register(merged, variant, variants.values());
        });
        if (Multiplatform.isApplied(project)) {
            Multiplatform.hideEmbeddedFromRoot(module);
        }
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
        module.flavors.addAll(names);
        Resolution.Classpaths classpaths = new Resolution.Classpaths(variant.getCompileConfiguration(),
                variant.getRuntimeConfiguration());
        MergedVariant merged = new MergedVariant(module, variant.getName(), names, buckets,
                classpaths, () -> earlyClasspaths.of(classpaths.compile, classpaths.runtime), "aar", task -> {
                    task.getPlatform().from(android.getSdkComponents().getBootClasspath());
                    task.getD8().from((Callable<List<File>>) module.tools::d8);
                    task.getAndroid().set(project.provider(() -> new AndroidBlock(project).describe(variant)));
                });
        variants.put(merged, variant);

        // The Android plugin would pack a JAR on the runtime class path into the AAR, and refuse an AAR there.
        variant.getCompileConfiguration().extendsFrom(merged.embedded.files);
        for (Component nested : variant.getNestedComponents()) {
            nested.getCompileConfiguration().extendsFrom(merged.embedded.libraries, merged.embedded.files);
            if (nested instanceof TestComponent) {
                nested.getRuntimeConfiguration().extendsFrom(merged.embedded.libraries, merged.embedded.files);
            }
            nested.getCompileConfiguration().getAttributes().attribute(Offers.UNMERGED, project.getPath());
            nested.getRuntimeConfiguration().getAttributes().attribute(Offers.UNMERGED, project.getPath());
        }

        variant.getArtifacts().use(merged.task)
                .wiredWithFiles(MergeTask::getLibrary, MergeTask::getMerged)
                .toTransform(SingleArtifact.AAR.INSTANCE);

        // By then the Android and Kotlin plugins have given the configurations their last attributes.
        project.afterEvaluate(evaluated -> Multiplatform.whenSetUp(project, () -> {
            merged.embedded.resolveLike(variant.getRuntimeConfiguration());
            offerToModules(variant, merged, "Api");
            offerToModules(variant, merged, "Runtime");
        }));
    }

    /** Returns the name of a configuration that a variant offers itself in, such as releaseApiElements. */
    private static String elementsOf(LibraryVariant variant, String usage) {
        return variant.getRuntimeConfiguration().getName().replaceFirst("RuntimeClasspath$", usage + "Elements");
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
    private void offerToModules(LibraryVariant variant, MergedVariant merged, String usage) {
        Configuration unmerged = configurations.getByName(elementsOf(variant, usage));
        Configuration offer = configurations.create(variant.getName() + "Merged" + usage + "Elements");
        offer.setDescription("The merged AAR of " + variant.getName() + ", for other modules.");
        offer.setCanBeResolved(false);
        offer.setExtendsFrom(unmerged.getExtendsFrom());
        Embedded.copyAttributes(unmerged.getAttributes(), offer.getAttributes());
        unmerged.getOutgoing().getCapabilities().forEach(offer.getOutgoing()::capability);
        offer.getAttributes().attribute(Offers.UNMERGED, Offers.MERGED);
        unmerged.getAttributes().attribute(Offers.UNMERGED, project.getPath());
        offer.getOutgoing().artifact(variant.getArtifacts().get(SingleArtifact.AAR.INSTANCE), aar -> aar.setType("aar"));

        Outgoing outgoing = new Outgoing(merged, offer, usage.equals("Api"));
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
                merged.sources.replaceIn(start + "SourcePublication");
            }
        }
    }

    /**
     * With androidTarget(), Kotlin's plugin publishes the output of the bundle task, which is the AAR before the merge.
     */
    private void offerToKotlinPublication(MergedVariant merged, LibraryVariant variant) {
        Configuration api = configurations.findByName(elementsOf(variant, "Api") + Multiplatform.PUBLISHED);
        Configuration runtime = configurations.findByName(elementsOf(variant, "Runtime") + Multiplatform.PUBLISHED);
        if (api == null || runtime == null) {
            return;
        }
        for (Configuration half : List.of(api, runtime)) {
            for (PublishArtifact artifact : new ArrayList<>(half.getArtifacts())) {
                if (artifact.getExtension().equals("aar")) {
                    Outgoing.replaceArtifact(half, artifact, variant.getArtifacts().get(SingleArtifact.AAR.INSTANCE),
                            merged.task);
                }
            }
        }
        merged.publishAs(api, runtime);
        merged.sources.replaceIn(elementsOf(variant, "Sources") + Multiplatform.PUBLISHED);
    }
}
