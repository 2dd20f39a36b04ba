package com.acme.sdk;

import java.util.List;
import org.yaml.snakeyaml.Yaml;

/** Reads YAML into maps and into a model. */
public final class Main {
    private Main() {}

    /** A model that the library fills by reflection. */
    public static final class Item {
        public String name;
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        Yaml yaml = new Yaml();
        Object loaded = yaml.load("a: [1, true]");
        System.out.println(yaml.dump(loaded) + yaml.loadAs("name: a\nsizes: [1, 2]", Item.class).sizes);
    }
}
