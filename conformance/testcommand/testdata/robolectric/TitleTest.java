import static org.junit.Assert.assertEquals;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.annotation.Config;

@RunWith(RobolectricTestRunner.class)
@Config(sdk = 34, manifest = Config.NONE)
public class TitleTest {
    @Test
    public void runsOnAndroid() {
        assertEquals("&lt;A&gt;truetrue", com.acme.sdk.Title.describe(RuntimeEnvironment.getApplication()));
    }
}
