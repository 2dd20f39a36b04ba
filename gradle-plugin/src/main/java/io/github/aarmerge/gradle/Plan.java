package io.github.aarmerge.gradle;

import groovy.json.JsonSlurper;
import java.io.File;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gradle.api.GradleException;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.ValueSource;
import org.gradle.api.provider.ValueSourceParameters;

/** What the command says of a merge before it has run. The command's type gradle.Plan explains the parts. */
final class Plan {
    final Map<?, ?> json;

    private Plan(Map<?, ?> json) {
        this.json = json;
    }

    static Plan ask(LibraryModule module, String graph, List<Artifacts.Artifact> published) {
        String build = Command.build(graph, "{}", Map.of("runtime", Command.describe(published)));
        String answer = module.project.getProviders().of(Source.class, spec -> {
            spec.getParameters().getExecutable().set(module.tools.executable());
            spec.getParameters().getConfig().set(module.config);
            spec.getParameters().getBuild().set(build);
        }).get();
        return new Plan((Map<?, ?>) new JsonSlurper().parseText(answer));
    }

    /** Fails if the config has a mistake. */
    void requireValidConfig() {
        String problem = (String) json.get("problem");
        if (!problem.isEmpty()) {
            throw new GradleException("io.github.aarmerge cannot use its config:\n" + problem.strip());
        }
    }

    boolean hasTables() {
        return Boolean.TRUE.equals(json.get("hasTables"));
    }

    List<String> paths(String key) {
        return list(json, key, String::valueOf);
    }

    /** Returns the group:name of each embedded module. */
    Set<String> embedded() {
        return new HashSet<>(list(json, "embedded", item -> new Library(item).module()));
    }

    boolean embeds(String module) {
        return embedded().contains(module);
    }

    List<Library> dependencies() {
        return list(json, "dependencies", Library::new);
    }

    List<Library> constraints() {
        return list(json, "constraints", Library::new);
    }

    List<Library> shared() {
        return list(json, "shared", Library::new);
    }

    static <T> List<T> list(Map<?, ?> parent, String key, Function<Object, T> read) {
        List<?> items = (List<?>) parent.get(key);
        return items == null ? List.of() : items.stream().map(read).collect(Collectors.toList());
    }

    /** A module that the plan names. */
    static final class Library {
        final String group;
        final String name;
        final String version;
        final Request request;
        final String project;
        final boolean api;
        final boolean declared;
        final boolean needed;
        final List<Library> excludes;

        private Library(Object value) {
            Map<?, ?> json = (Map<?, ?>) value;
            group = (String) json.get("group");
            name = (String) json.get("name");
            version = (String) json.get("version");
            request = new Request(json.get("request"));
            project = (String) json.get("project");
            api = Boolean.TRUE.equals(json.get("api"));
            declared = Boolean.TRUE.equals(json.get("declared"));
            needed = Boolean.TRUE.equals(json.get("needed"));
            excludes = list(json, "excludes", Library::new);
        }

        String module() {
            return group + ":" + name;
        }
    }

    /** The configuration cache asks a value source again in each build, and is dropped if the answer has changed. */
    public abstract static class Source implements ValueSource<String, Source.Parameters> {
        /** The question. */
        public interface Parameters extends ValueSourceParameters {
            Property<File> getExecutable();

            Property<File> getConfig();

            Property<String> getBuild();
        }

        @Override
        public String obtain() {
            Parameters parameters = getParameters();
            List<String> arguments = List.of("plan", parameters.getConfig().get().getPath());
            return Command.run(parameters.getExecutable().get(), arguments, parameters.getBuild().get()).output;
        }
    }
}
