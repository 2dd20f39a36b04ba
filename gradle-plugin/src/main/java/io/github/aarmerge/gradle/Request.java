package io.github.aarmerge.gradle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gradle.api.artifacts.ModuleDependency;
import org.gradle.api.artifacts.MutableVersionConstraint;
import org.gradle.api.artifacts.VersionConstraint;
import org.gradle.api.artifacts.component.ComponentSelector;
import org.gradle.api.artifacts.component.ModuleComponentSelector;
import org.gradle.api.artifacts.dsl.DependencyHandler;
import org.gradle.api.artifacts.result.ResolvedDependencyResult;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.attributes.AttributeContainer;
import org.gradle.api.attributes.Category;
import org.gradle.api.capabilities.Capability;

/** How a dependency or a constraint asks for its module, as in the command's type gradle.Request. */
final class Request {
    private final Map<?, ?> json;

    Request(Object json) {
        this.json = json == null ? Map.of() : (Map<?, ?>) json;
    }

    /** Describes a request of Gradle's graph. That of a substituted module says nothing of the one in its place. */
    static Map<String, Object> describe(ResolvedDependencyResult edge) {
        Map<String, Object> request = new TreeMap<>();
        ComponentSelector selector = edge.getRequested();
        if (!(selector instanceof ModuleComponentSelector)) {
            return request;
        }
        ModuleComponentSelector module = (ModuleComponentSelector) selector;
        if (!module.getModuleIdentifier().toString().equals(Graph.idOf(edge.getSelected().getId()))) {
            return request;
        }
        VersionConstraint version = module.getVersionConstraint();
        request.put("strictly", version.getStrictVersion());
        request.put("requires", version.getRequiredVersion());
        request.put("prefers", version.getPreferredVersion());
        request.put("rejects", version.getRejectedVersions());
        String category = categoryOf(selector.getAttributes());
        request.put("platform", !edge.isConstraint() && category.endsWith(Category.REGULAR_PLATFORM));
        request.put("enforced", category.equals(Category.ENFORCED_PLATFORM));
        request.put("capabilities", describe(selector.getRequestedCapabilities()));
        return request;
    }

    static List<Map<String, Object>> describe(List<Capability> capabilities) {
        List<Map<String, Object>> list = new ArrayList<>();
        for (Capability capability : capabilities) {
            Map<String, Object> description = new TreeMap<>();
            description.put("group", capability.getGroup());
            description.put("name", capability.getName());
            description.put("version", capability.getVersion());
            list.add(description);
        }
        return list;
    }

    /** Attributes in a result may have lost their types, so this goes by names. */
    static String categoryOf(AttributeContainer attributes) {
        for (Attribute<?> key : attributes.keySet()) {
            if (key.getName().equals(Category.CATEGORY_ATTRIBUTE.getName())) {
                return String.valueOf(attributes.getAttribute(key));
            }
        }
        return "";
    }

    /** Gradle forgets the rejected versions when another part is set, so they come last. */
    void applyTo(MutableVersionConstraint version) {
        if (json.containsKey("strictly")) {
            version.strictly((String) json.get("strictly"));
        } else if (json.containsKey("requires")) {
            version.require((String) json.get("requires"));
        }
        if (json.containsKey("prefers")) {
            version.prefer((String) json.get("prefers"));
        }
        version.reject(Plan.list(json, "rejects", String::valueOf).toArray(new String[0]));
    }

    /** Makes the dependency ask for the platform or the capabilities that this request does. */
    ModuleDependency selectVariant(ModuleDependency dependency, DependencyHandler handler) {
        for (Map<?, ?> capability : Plan.<Map<?, ?>>list(json, "capabilities", item -> (Map<?, ?>) item)) {
            dependency.capabilities(all -> all.requireCapability(capability.get("group") + ":" + capability.get("name")));
        }
        // Gradle refuses to publish an enforced platform unless asked to, so the command enforces it in the .module file.
        return json.containsKey("platform") ? (ModuleDependency) handler.platform(dependency) : dependency;
    }
}
