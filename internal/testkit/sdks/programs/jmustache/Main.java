package com.acme.sdk;

import com.samskivert.mustache.Mustache;
import java.util.Arrays;
import java.util.Collections;

/** Fills a template from a map. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(Mustache.compiler().compile("{{#items}}<{{.}}>{{/items}}").execute(Collections.singletonMap("items", Arrays.asList("a&", "b"))));
    }
}
