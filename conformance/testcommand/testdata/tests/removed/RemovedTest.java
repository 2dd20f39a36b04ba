package removed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class RemovedTest {
    @Test
    void usesWhatIsRemoved() {
        assertEquals(1, org.codec.Unused.one());
    }

    @Test
    void usesWhatIsLeft() {
        org.codec.Codec codec = text -> "own";
        assertEquals("own", codec.apply("a"));
    }
}
