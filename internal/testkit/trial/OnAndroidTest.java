import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.annotation.Config;

/** Runs a program that needs Android. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 34, manifest = Config.NONE)
public class OnAndroidTest {
    @Test
    public void runs() throws Exception {
        com.acme.sdk.Main.run(RuntimeEnvironment.getApplication());
    }
}
