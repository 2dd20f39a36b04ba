package com.acme.sdk;

import org.mozilla.javascript.Context;

/** Runs a script in the interpreter, as on Android, and compiled to bytecode. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        for (int optimization : new int[] {-1, 9}) {
            try (Context context = Context.enter()) {
                context.setOptimizationLevel(optimization);
                String script = "JSON.stringify([1, 2].map(function(n) { return n * 2; })) + /b+/.exec('abbc')[0]";
                System.out.println(Context.toString(context.evaluateString(context.initStandardObjects(), script, "sdk", 1, null)));
            }
        }
    }
}
