import javax.tools.ToolProvider;

/** Runs javac once for each file of arguments, all in one JVM, since each program has a class path of its own. */
public final class Compile {
    private Compile() {}

    public static void main(String[] files) {
        int status = 0;
        for (String file : files) {
            status |= ToolProvider.getSystemJavaCompiler().run(null, null, null, "@" + file);
        }
        System.exit(status);
    }
}
