package io.github.aarmerge.gradle;

import com.android.build.api.dsl.CommonExtension;
import com.android.build.api.dsl.VariantDimension;
import com.android.build.api.variant.JniLibsPackaging;
import com.android.build.api.variant.JniLibsTestedComponentPackaging;
import com.android.build.api.variant.LibraryVariant;
import com.android.build.api.variant.ResourcesPackaging;
import groovy.json.JsonOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gradle.api.Project;
import org.gradle.api.provider.SetProperty;

/** Reads from the android block what holds for embedded files too. */
final class AndroidBlock {
    private final Project project;

    AndroidBlock(Project project) {
        this.project = project;
    }

    /**
     * Returns the JSON of the command's type gradle.Android. The Android plugin answers only once the project is
     * configured.
     */
    String describe(LibraryVariant variant) {
        JniLibsPackaging jniLibs = variant.getPackaging().getJniLibs();
        SortedSet<String> jniExcludes = sorted(jniLibs.getExcludes());
        if (jniLibs instanceof JniLibsTestedComponentPackaging) {
            jniExcludes.addAll(((JniLibsTestedComponentPackaging) jniLibs).getTestOnly().get());
        }
        ResourcesPackaging resources = variant.getPackaging().getResources();

        Map<String, Object> block = new TreeMap<>();
        block.put("jniLibs", packaging(jniExcludes, sorted(jniLibs.getPickFirsts()), Set.of()));
        block.put("resources", packaging(sorted(resources.getExcludes()), sorted(resources.getPickFirsts()),
                sorted(resources.getMerges())));
        block.put("abiFilters", abiFilters(variant));
        block.put("minifyEnabled", variant.isMinifyEnabled());
        return JsonOutput.toJson(block);
    }

    boolean returnsDefaultValues() {
        CommonExtension<?, ?, ?, ?, ?, ?> android = extension();
        return android != null && android.getTestOptions().getUnitTests().isReturnDefaultValues();
    }

    /** A multiplatform library of the newer form has no such block. */
    private CommonExtension<?, ?, ?, ?, ?, ?> extension() {
        Object android = project.getExtensions().findByName("android");
        return android instanceof CommonExtension ? (CommonExtension<?, ?, ?, ?, ?, ?>) android : null;
    }

    /**
     * The variant API does not have these. As in an app, those of the default config, the flavors and the build type
     * add up.
     */
    private Set<String> abiFilters(LibraryVariant variant) {
        Set<String> abis = new TreeSet<>();
        CommonExtension<?, ?, ?, ?, ?, ?> android = extension();
        if (android != null) {
            List<VariantDimension> parts = new ArrayList<>();
            parts.add(android.getDefaultConfig());
            parts.add(android.getBuildTypes().getByName(variant.getBuildType()));
            variant.getProductFlavors()
                    .forEach(flavor -> parts.add(android.getProductFlavors().getByName(flavor.getSecond())));
            parts.forEach(part -> abis.addAll(part.getNdk().getAbiFilters()));
        }
        return abis;
    }

    private static Map<String, Object> packaging(Set<String> excludes, Set<String> pickFirsts, Set<String> merges) {
        return new TreeMap<>(Map.of("excludes", excludes, "pickFirsts", pickFirsts, "merges", merges));
    }

    private static SortedSet<String> sorted(SetProperty<String> patterns) {
        return new TreeSet<>(patterns.get());
    }
}
