package backwards;

import static org.junit.Assert.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.Test;

public class FourTest {
    @Test
    public void findsTheCodec() throws Exception {
        assertEquals("A", Sdk.byBackwardName("a"));
    }
}
