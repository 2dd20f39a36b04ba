package com.acme.sdk;

import org.luaj.vm2.lib.jse.JsePlatform;

/** Runs a script that uses the standard libraries. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(JsePlatform.standardGlobals().load("return string.upper('a') .. math.max(1, 2) .. bit32.band(6, 3)").call().tojstring());
    }
}
