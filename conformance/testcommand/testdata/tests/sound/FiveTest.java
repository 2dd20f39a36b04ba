package sound;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FiveTest {
    @ParameterizedTest
    @ValueSource(strings = {"a", " a"})
    void shouts(String text) {
        assertEquals("A", Sdk.shout(text));
    }

    @Test
    void failsEverywhere() {
        assertEquals("a", Sdk.shout("a"));
    }

    @Test
    @Disabled
    void isDisabled() {}

    @Nested
    class Inner {
        @Test
        void findsAClassByName() throws ClassNotFoundException {
            assertEquals(org.codec.Upper.class, Class.forName("org.codec.Upper"));
        }
    }
}
