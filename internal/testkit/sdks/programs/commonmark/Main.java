package com.acme.sdk;

import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/** Renders Markdown. The entities come from a Java resource. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        String html = HtmlRenderer.builder().build().render(Parser.builder().build().parse("# A &copy; *b*\n- [c](d)"));
        System.out.println(html.replace("\u00a9", "(c)"));
    }
}
