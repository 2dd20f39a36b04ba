import com.android.tools.r8.D8;
import com.android.tools.r8.D8Command;
import com.android.tools.r8.origin.Origin;
import java.nio.file.Files;
import java.nio.file.Paths;

/** Runs D8 once for each line of a file, in one JVM. A line holds D8's arguments, separated by tabs. */
public class Batch {
  public static void main(String[] args) throws Exception {
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      try {
        D8.run(D8Command.parse(line.split("\t"), Origin.root()).build());
      } catch (Exception e) {
        System.out.println("FAILED " + line + ": " + e);
      }
    }
  }
}
