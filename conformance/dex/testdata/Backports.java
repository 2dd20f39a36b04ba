import com.android.tools.r8.BackportedMethodList;
import com.android.tools.r8.BackportedMethodListCommand;

/** Prints each API level with each method that D8 replaces at that level. */
public class Backports {
  public static void main(String[] args) throws Exception {
    for (int i = 1; i <= Integer.parseInt(args[0]); i++) {
      int level = i;
      BackportedMethodList.run(
          BackportedMethodListCommand.builder()
              .setMinApiLevel(level)
              .setConsumer((method, handler) -> System.out.println(level + " " + method.trim()))
              .build());
    }
  }
}
