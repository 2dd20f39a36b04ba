import com.android.tools.r8.*;
import com.android.tools.r8.origin.Origin;
import java.nio.file.*;
import java.util.List;

/** Prints, for each line of a file, whether R8 reads it as rules. */
public class Accepts {
    public static void main(String[] args) throws Exception {
        DiagnosticsHandler silent = new DiagnosticsHandler() {
            public void error(Diagnostic d) {}
            public void warning(Diagnostic d) {}
            public void info(Diagnostic d) {}
        };
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            try {
                R8Command.builder(silent)
                    .setProgramConsumer(ClassFileConsumer.emptyConsumer())
                    .addProguardConfiguration(List.of(line), Origin.unknown())
                    .build();
                System.out.println("yes");
            } catch (CompilationFailedException e) {
                System.out.println("no");
            }
        }
    }
}
