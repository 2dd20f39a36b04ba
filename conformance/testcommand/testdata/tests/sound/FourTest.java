package sound;

import static org.junit.Assert.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.Test;

public class FourTest {
    @Test
    public void shouts() {
        assertEquals("A", Sdk.shout(" a "));
    }

    @Test
    public void usesATestLibrary() {
        org.codec.Codec codec = new org.mock.MockCodec();
        assertEquals("mock", codec.apply("a"));
    }
}
