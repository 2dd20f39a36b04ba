package org.codec;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class InsideTest {
    @Test
    void reachesWhatIsPackagePrivate() {
        assertEquals("inside", Codecs.packagePrivate());
    }

    @Test
    void readsAResourceBesideIt() throws java.io.IOException {
        try (java.io.InputStream in = InsideTest.class.getResourceAsStream("sample.txt")) {
            assertEquals('s', in.read());
        }
    }
}
