package ordered;

import org.junit.jupiter.api.Test;

class FirstTest {
    static String text;

    @Test
    void prepares() {
        text = "a";
    }
}
