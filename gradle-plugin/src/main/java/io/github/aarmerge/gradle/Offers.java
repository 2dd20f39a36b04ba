package io.github.aarmerge.gradle;

import org.gradle.api.Project;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.attributes.AttributeCompatibilityRule;
import org.gradle.api.attributes.AttributeDisambiguationRule;
import org.gradle.api.attributes.CompatibilityCheckDetails;
import org.gradle.api.attributes.MultipleCandidatesDetails;

/**
 * Decides between the two offers of an Android variant. Only the module's own tests get the one from before the merge,
 * since they are compiled against the original names. Gradle applies the rules of the offering project, so its users
 * need no plugin.
 */
final class Offers {
    /** The offer from before the merge, and the tests that ask for it, have the project's path here. */
    static final Attribute<String> UNMERGED = Attribute.of("io.github.aarmerge.unmerged", String.class);
    /** The value of the merged offer. */
    static final String MERGED = "no";

    private Offers() {}

    static void addRules(Project project) {
        project.getDependencies().getAttributesSchema().attribute(UNMERGED, strategy -> {
            strategy.getCompatibilityRules().add(MergedServesAll.class);
            strategy.getDisambiguationRules().add(MergedUnlessAsked.class);
        });
    }

    /** The tests of another module ask for that one's offer, and take this one's merged. */
    public abstract static class MergedServesAll implements AttributeCompatibilityRule<String> {
        @Override
        public void execute(CompatibilityCheckDetails<String> details) {
            if (MERGED.equals(details.getProducerValue())) {
                details.compatible();
            }
        }
    }

    /** Prefers the merged offer. */
    public abstract static class MergedUnlessAsked implements AttributeDisambiguationRule<String> {
        @Override
        public void execute(MultipleCandidatesDetails<String> details) {
            String asked = details.getConsumerValue();
            if (asked != null && details.getCandidateValues().contains(asked)) {
                details.closestMatch(asked);
            } else if (details.getCandidateValues().contains(MERGED)) {
                details.closestMatch(MERGED);
            }
        }
    }
}
