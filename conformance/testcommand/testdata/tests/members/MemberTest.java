package members;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.Test;

class MemberTest {
    @Test
    void findsTheMethod() throws Exception {
        assertEquals("aa", Sdk.byBackwardMember("a"));
    }
}
