package com.acme.sdk;

import java.util.Collections;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.StringSubstitutor;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Substitutes, escapes and compares text. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(StringSubstitutor.replace("hello ${who}", Collections.singletonMap("who", "world")));
        System.out.println(StringEscapeUtils.escapeHtml4("<\u00e9>") + LevenshteinDistance.getDefaultInstance().apply("kitten", "sitting"));
    }
}
