package ordered;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.Test;

class SecondTest {
    @Test
    void needsTheFirst() throws Exception {
        assertEquals("A", Sdk.byBackwardName(FirstTest.text));
    }
}
