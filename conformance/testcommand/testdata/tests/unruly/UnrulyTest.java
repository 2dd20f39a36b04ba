package unruly;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class UnrulyTest {
    private static boolean isShaded() {
        return org.codec.Upper.class.getName().startsWith("com.acme.");
    }

    @Test
    void exits() {
        if (isShaded()) {
            System.exit(0);
        }
    }

    @Test
    void hangs() throws InterruptedException {
        if (isShaded()) {
            Thread.sleep(Long.MAX_VALUE);
        }
    }

    @Test
    void failsOnlyInItsSecondRun() throws java.io.IOException {
        java.io.File runs = new java.io.File("runs");
        try (java.io.OutputStream out = new java.io.FileOutputStream(runs, true)) {
            out.write(0);
        }
        assertEquals(false, runs.length() == 2);
    }

    @Test
    void closesItsStreams() {
        System.out.close();
    }
}
