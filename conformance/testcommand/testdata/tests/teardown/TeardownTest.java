package teardown;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class TeardownTest {
    @Test
    void shouts() {
        assertEquals("A", Sdk.shout("a"));
    }

    @AfterAll
    static void close() throws Exception {
        Sdk.byBackwardName("a");
    }
}
