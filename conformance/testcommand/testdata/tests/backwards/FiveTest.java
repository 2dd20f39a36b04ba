package backwards;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.Test;

class FiveTest {
    @Test
    void findsTheCodec() throws Exception {
        assertEquals("A", Sdk.byBackwardName("a"));
    }
}
