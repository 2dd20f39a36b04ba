package com.android.tools.r8;

import java.io.File;

/** Stands in for an R8 that dies without a word, once for each file that is there. */
public final class R8 {
    private R8() {}

    public static void main(String[] args) {
        File folder = new File(R8.class.getProtectionDomain().getCodeSource().getLocation().getPath()).getParentFile();
        if (new File(folder, "crash1").delete() || new File(folder, "crash2").delete()) {
            System.exit(3);
        }
    }
}
