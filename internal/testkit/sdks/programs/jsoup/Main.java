package com.acme.sdk;

import org.jsoup.Jsoup;
import org.jsoup.safety.Safelist;

/** Parses, selects and cleans HTML. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(Jsoup.parse("<p class=a>x &amp; y<p>z").select("p.a").text());
        System.out.println(Jsoup.clean("<b onclick=f()>b</b><script>s</script>", Safelist.basic()));
    }
}
