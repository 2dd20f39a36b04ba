package io.github.aarmerge.gradle;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.artifacts.ProjectDependency;
import org.gradle.api.artifacts.component.ComponentIdentifier;
import org.gradle.api.artifacts.component.ComponentSelector;
import org.gradle.api.artifacts.component.ModuleComponentIdentifier;
import org.gradle.api.artifacts.component.ModuleComponentSelector;
import org.gradle.api.artifacts.component.ProjectComponentIdentifier;
import org.gradle.api.artifacts.component.ProjectComponentSelector;
import org.gradle.api.artifacts.result.DependencyResult;
import org.gradle.api.artifacts.result.ResolutionResult;
import org.gradle.api.artifacts.result.ResolvedComponentResult;
import org.gradle.api.artifacts.result.ResolvedDependencyResult;
import org.gradle.api.artifacts.result.ResolvedVariantResult;
import org.gradle.api.attributes.Attribute;
import org.gradle.api.attributes.Category;

/** The graph that Gradle resolved for a variant, in the form of the command's package internal/input/gradle. */
final class Graph {
    private final ResolutionResult result;
    private final ResolvedComponentResult root;
    /** Holds "from to" for each dependency on the compile class path. */
    private final Set<String> apiEdges = new HashSet<>();
    /** Gives the module that each request of the build file came to. */
    private final Map<String, String> selected = new HashMap<>();

    Graph(Configuration compile, Configuration runtime) {
        result = runtime.getIncoming().getResolutionResult();
        root = result.getRoot();
        for (ResolvedComponentResult from : compile.getIncoming().getResolutionResult().getAllComponents()) {
            edges(from).forEach(edge -> apiEdges.add(keyOf(from, edge)));
            rules(from).forEach(edge -> apiEdges.add(keyOf(from, edge)));
        }
        edges(root).forEach(edge -> selected.put(requestOf(edge.getRequested()), moduleOf(edge.getSelected())));
    }

    /** Returns the group:name that a dependency of the build file was resolved to, or null. */
    String moduleFor(Dependency dependency) {
        return selected.get(requestOf(dependency));
    }

    /** A module of this build, as it is in the graph. */
    static final class Subproject {
        final String path;
        final String id;
        /** Is group:name. */
        final String module;
        /** The names of the variant that Gradle chose, of its flavors and of its build type. */
        final Set<String> variantNames = new TreeSet<>();

        private Subproject(String path, ResolvedComponentResult component) {
            this.path = path;
            id = idOf(component.getId());
            module = moduleOf(component);
            for (ResolvedVariantResult variant : component.getVariants()) {
                for (Attribute<?> key : variant.getAttributes().keySet()) {
                    if (key.getName().matches(".*\\.(VariantAttr|BuildTypeAttr|ProductFlavor:.*)")) {
                        variantNames.add(String.valueOf(variant.getAttributes().getAttribute(key)));
                    }
                }
            }
        }
    }

    List<Subproject> subprojects() {
        List<Subproject> subprojects = new ArrayList<>();
        for (ResolvedComponentResult component : result.getAllComponents()) {
            String path = projectPathOf(component.getId());
            if (!path.isEmpty() && component != root) {
                subprojects.add(new Subproject(path, component));
            }
        }
        return subprojects;
    }

    /** Describes the graph. The requests of the root that are among {@code embedded} are the ones to embed. */
    Map<String, Object> describe(Set<String> embedded) {
        Set<ResolvedComponentResult> toEmbed = new LinkedHashSet<>();
        List<ResolvedDependencyResult> declared = new ArrayList<>();
        for (ResolvedDependencyResult edge : edges(root)) {
            if (embedded.contains(requestOf(edge.getRequested()))) {
                toEmbed.add(edge.getSelected());
            } else {
                declared.add(edge);
            }
        }
        List<Map<String, Object>> embed = new ArrayList<>();
        toEmbed.forEach(component -> embed.add(nameOf(component)));

        Map<ComponentIdentifier, Map<String, Object>> components = new LinkedHashMap<>();
        Deque<ResolvedDependencyResult> queue = new ArrayDeque<>(edges(root));
        while (!queue.isEmpty()) {
            ResolvedComponentResult component = queue.remove().getSelected();
            if (!component.getId().equals(root.getId()) && !components.containsKey(component.getId())) {
                List<ResolvedDependencyResult> edges = edges(component);
                edges.addAll(rules(component));
                components.put(component.getId(), describe(component, edges));
                edges.stream().filter(edge -> !edge.isConstraint()).forEach(queue::add);
            }
        }
        Map<String, Object> graph = new TreeMap<>();
        graph.put("own", describe(root, declared));
        graph.put("embed", embed);
        graph.put("complete", result.getAllDependencies().stream()
                .allMatch(edge -> edge instanceof ResolvedDependencyResult));
        graph.put("components", new ArrayList<>(components.values()));
        return graph;
    }

    private Map<String, Object> describe(ResolvedComponentResult component, List<ResolvedDependencyResult> edges) {
        Set<Map<String, Object>> dependencies = new LinkedHashSet<>();
        Set<Map<String, Object>> constraints = new LinkedHashSet<>();
        for (ResolvedDependencyResult edge : edges) {
            Map<String, Object> dependency = nameOf(edge.getSelected());
            dependency.put("api", apiEdges.contains(keyOf(component, edge)));
            dependency.put("request", Request.describe(edge));
            (edge.isConstraint() ? constraints : dependencies).add(dependency);
        }
        Map<String, Object> description = nameOf(component);
        description.put("version", component.getModuleVersion().getVersion());
        description.put("id", idOf(component.getId()));
        description.put("project", projectPathOf(component.getId()));
        description.put("moved", component.getVariants().stream().anyMatch(variant -> variant.getExternalVariant().isPresent()));
        description.put("dependencies", dependencies);
        description.put("constraints", constraints);
        List<Map<String, Object>> capabilities = new ArrayList<>();
        if (component != root && component.getVariants().size() == 1) { // a second variant is a feature, with a capability of its own
            capabilities.addAll(Request.describe(component.getVariants().get(0).getCapabilities()));
        }
        description.put("capabilities", capabilities);
        return description;
    }

    private static String keyOf(ResolvedComponentResult from, ResolvedDependencyResult edge) {
        return moduleOf(from) + (edge.isConstraint() ? " bounds " : " ") + moduleOf(edge.getSelected());
    }

    /** Returns the constraints and the published platforms. The rules of a platform of this build count as those of its user. */
    private static List<ResolvedDependencyResult> rules(ResolvedComponentResult from) {
        List<ResolvedDependencyResult> rules = new ArrayList<>();
        addRules(from, rules, new HashSet<>());
        return rules;
    }

    private static void addRules(ResolvedComponentResult from, List<ResolvedDependencyResult> rules, Set<ComponentIdentifier> platforms) {
        for (DependencyResult dependency : from.getDependencies()) {
            if (!(dependency instanceof ResolvedDependencyResult)) {
                continue;
            }
            ResolvedDependencyResult edge = (ResolvedDependencyResult) dependency;
            if (edge.isConstraint() || Boolean.TRUE.equals(Request.describe(edge).get("platform"))) {
                rules.add(edge);
            } else if (isPlatform(edge) && platforms.add(edge.getSelected().getId())) {
                addRules(edge.getSelected(), rules, platforms);
            }
        }
    }

    /** A module of an included build has none here: the build file names it by its coordinate. */
    private String projectPathOf(ComponentIdentifier id) {
        if (!(id instanceof ProjectComponentIdentifier) || !(root.getId() instanceof ProjectComponentIdentifier)) {
            return "";
        }
        ProjectComponentIdentifier project = (ProjectComponentIdentifier) id;
        return project.getBuild().equals(((ProjectComponentIdentifier) root.getId()).getBuild()) ? project.getProjectPath() : "";
    }

    /** Returns the dependencies that bring code. Those of a platform count as those of its user. */
    private static List<ResolvedDependencyResult> edges(ResolvedComponentResult from) {
        List<ResolvedDependencyResult> edges = new ArrayList<>();
        addEdges(from, edges, new HashSet<>());
        return edges;
    }

    private static void addEdges(ResolvedComponentResult from, List<ResolvedDependencyResult> edges, Set<ComponentIdentifier> platforms) {
        for (DependencyResult dependency : from.getDependencies()) {
            // What is unresolved fails the merge task, with Gradle's own message.
            if (dependency.isConstraint() || !(dependency instanceof ResolvedDependencyResult)) {
                continue;
            }
            ResolvedDependencyResult edge = (ResolvedDependencyResult) dependency;
            if (!isPlatform(edge)) {
                edges.add(edge);
            } else if (platforms.add(edge.getSelected().getId())) {
                addEdges(edge.getSelected(), edges, platforms);
            }
        }
    }

    private static boolean isPlatform(ResolvedDependencyResult edge) {
        ResolvedVariantResult variant = edge.getResolvedVariant();
        return variant != null && Request.categoryOf(variant.getAttributes()).endsWith(Category.REGULAR_PLATFORM);
    }

    private static Map<String, Object> nameOf(ResolvedComponentResult component) {
        Map<String, Object> name = new TreeMap<>();
        name.put("group", component.getModuleVersion().getGroup());
        name.put("name", component.getModuleVersion().getName());
        return name;
    }

    private static String moduleOf(ResolvedComponentResult component) {
        return component.getModuleVersion().getModule().toString();
    }

    /** Returns what ties a component to its files. It is empty for a file dependency. */
    static String idOf(ComponentIdentifier id) {
        if (id instanceof ModuleComponentIdentifier) {
            return ((ModuleComponentIdentifier) id).getModuleIdentifier().toString();
        }
        return id instanceof ProjectComponentIdentifier ? id.getDisplayName() : "";
    }

    /** Returns what a dependency asks for, before any substitution: a project's path, or group:name. */
    static String requestOf(Dependency dependency) {
        if (dependency instanceof ProjectDependency) {
            return pathOf((ProjectDependency) dependency);
        }
        return (dependency.getGroup() == null ? "" : dependency.getGroup()) + ":" + dependency.getName();
    }

    private static String requestOf(ComponentSelector selector) {
        if (selector instanceof ModuleComponentSelector) {
            ModuleComponentSelector module = (ModuleComponentSelector) selector;
            return module.getGroup() + ":" + module.getModule();
        }
        return selector instanceof ProjectComponentSelector ? ((ProjectComponentSelector) selector).getProjectPath() : "";
    }

    /** Gradle 8.11 added getPath, and 9.0 removed getDependencyProject. */
    private static String pathOf(ProjectDependency dependency) {
        try {
            try {
                return (String) ProjectDependency.class.getMethod("getPath").invoke(dependency);
            } catch (NoSuchMethodException older) {
                return ((Project) ProjectDependency.class.getMethod("getDependencyProject").invoke(dependency)).getPath();
            }
        } catch (ReflectiveOperationException e) {
            throw new GradleException("io.github.aarmerge cannot find the project of " + dependency, e);
        }
    }
}
