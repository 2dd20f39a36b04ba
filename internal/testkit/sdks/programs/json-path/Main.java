package com.acme.sdk;

import com.jayway.jsonpath.JsonPath;

/** Queries JSON with a filter and a function, which is made by reflection. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        String json = "{\"items\": [{\"n\": 1}, {\"n\": 5}], \"sizes\": [1, 2]}";
        Object found = JsonPath.read(json, "$.items[?(@.n > 2)].n");
        Object sum = JsonPath.read(json, "$.sizes.sum()");
        System.out.println(found + " " + sum);
    }
}
