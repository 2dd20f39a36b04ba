package io.github.aarmerge.gradle;

import org.gradle.api.provider.Property;
import org.gradle.api.provider.SetProperty;

/**
 * The {@code aarmerge} block of a build file. All else is set in aarmerge.toml, and a key that is set in both is an
 * error.
 */
public interface AarmergeExtension {
    /** The package that the embedded libraries move to: {@code shade.package}. */
    Property<String> getShadePackage();

    /** The prefix that the embedded libraries' resources get: {@code resources.prefix}. */
    Property<String> getResourcePrefix();

    /** Whether R8 shrinks and obfuscates the merged library: {@code minify.enabled}. */
    Property<Boolean> getMinify();

    /**
     * Whether the published sources JAR gets the embedded sources. By default it does, unless the library is
     * obfuscated.
     */
    Property<Boolean> getEmbedSources();

    /**
     * The paths of embedded modules that are published too, so that the other targets of a multiplatform library may
     * depend on them.
     */
    SetProperty<String> getPublishedModules();
}
