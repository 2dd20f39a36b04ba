package modules;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.acme.sdk.Sdk;
import org.junit.jupiter.api.Test;

class ModuleTest {
    @Test
    void worksWithOrWithoutTheModule() throws Exception {
        assertEquals("A", Sdk.byOptionalModule("a"));
    }
}
