package com.acme.sdk;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;

/** Reads and writes JSON by reflection and annotations. */
public final class Main {
    private Main() {}

    /** A model that the library fills by reflection. */
    public static final class Item {
        @JsonProperty("full_name")
        public String name;
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        ObjectMapper mapper = new ObjectMapper().findAndRegisterModules();
        Item item = mapper.readValue("{\"full_name\": \"a\", \"sizes\": [1, 2]}", Item.class);
        System.out.println(item.name + " " + mapper.writeValueAsString(item.sizes) + mapper.valueToTree(item).get("full_name"));
    }
}
