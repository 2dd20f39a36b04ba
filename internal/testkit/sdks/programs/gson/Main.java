package com.acme.sdk;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.util.List;

/** Reads and writes JSON by reflection and a TypeToken. */
public final class Main {
    private Main() {}

    /** A model, annotated as Gson's rules ask. */
    public static final class Item {
        @com.google.gson.annotations.SerializedName("name")
        public String name;
        @com.google.gson.annotations.SerializedName("sizes")
        public List<Integer> sizes;
    }

    public static void main(String[] args) throws Exception {
        Gson gson = new Gson();
        List<Item> items = gson.fromJson("[{\"name\": \"a\", \"sizes\": [1, 2]}]", new TypeToken<List<Item>>() {}.getType());
        System.out.println(items.get(0).name + " " + gson.toJson(items));
    }
}
