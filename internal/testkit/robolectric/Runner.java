package runner;

import android.app.Activity;
import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.GraphicsMode;
import org.robolectric.shadows.ShadowLooper;

/** Starts the app on the class path, then does the steps in the file that runner.steps names. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 34)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
public class Runner {
  private static final String SCREEN = "w400dp-h900dp-mdpi";

  @Test
  public void run() throws Exception {
    Path steps = Path.of(System.getProperty("runner.steps"));
    int number = 0;
    for (String line : Files.readAllLines(steps)) {
      String[] step = line.split(" ");
      String result;
      if (step[0].equals("call")) {
        Context context = RuntimeEnvironment.getApplication();
        result = String.valueOf(Class.forName(step[1]).getMethod("run", Context.class).invoke(null, context));
      } else {
        RuntimeEnvironment.setQualifiers(SCREEN);
        if (step.length > 2) {
          RuntimeEnvironment.setQualifiers("+" + step[2]);
        }
        result = draw(Class.forName(step[1]).asSubclass(Activity.class), steps.resolveSibling(number + ".png"));
      }
      Files.writeString(steps.resolveSibling(number + ".txt"), result);
      number++;
    }
  }

  private static String draw(Class<? extends Activity> activity, Path png) throws Exception {
    try (ActivityController<? extends Activity> controller = Robolectric.buildActivity(activity).setup();
        OutputStream out = Files.newOutputStream(png)) {
      ShadowLooper.idleMainLooper();
      View root = controller.get().getWindow().getDecorView();
      Bitmap bitmap = Bitmap.createBitmap(root.getWidth(), root.getHeight(), Bitmap.Config.ARGB_8888);
      root.draw(new Canvas(bitmap));
      bitmap.compress(Bitmap.CompressFormat.PNG, 100, out);
      return describe(root, "");
    }
  }

  private static String describe(View view, String indent) {
    StringBuilder text = new StringBuilder(indent + view.getClass().getSimpleName());
    text.append(String.format(" %d,%d %dx%d", view.getLeft(), view.getTop(), view.getWidth(), view.getHeight()));
    if (view instanceof TextView label) {
      text.append(' ').append(label.getText());
    }
    text.append('\n');
    if (view instanceof ViewGroup group) {
      for (int i = 0; i < group.getChildCount(); i++) {
        text.append(describe(group.getChildAt(i), indent + " "));
      }
    }
    return text.toString();
  }
}
