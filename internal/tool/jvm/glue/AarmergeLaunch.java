import java.io.ByteArrayInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.HashSet;
import java.util.Set;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Hands classes to the JUnit Platform's launcher, and prints each event as it happens, so that the test which hangs
 * or ends the JVM is known. junit.go reads the events. It is one class, so that one file has to be embedded.
 */
public final class AarmergeLaunch implements TestExecutionListener, PostDiscoveryFilter, Runnable {
    private final OutputStream events = new FileOutputStream(FileDescriptor.out);
    private final InputStream parent = System.in;
    /** The tests, as class#method, that ran in an earlier JVM. */
    private final Set<String> done = new HashSet<>();
    private TestPlan plan;

    private AarmergeLaunch() {}

    /** The argument is a file of lines: first any "done CLASS#METHOD", and then "class NAME". */
    public static void main(String[] args) throws IOException {
        AarmergeLaunch launch = new AarmergeLaunch();
        System.setOut(System.err);
        System.setIn(new ByteArrayInputStream(new byte[0]));
        Thread watcher = new Thread(launch, "aarmerge");
        watcher.setDaemon(true);
        watcher.start();

        Launcher launcher = LauncherFactory.create();
        for (String line : Files.readAllLines(Paths.get(args[0]))) {
            String[] parts = line.split(" ", 2);
            if (parts[0].equals("done")) {
                launch.done.add(parts[1]);
            } else {
                launch.execute(launcher, parts[1]);
                launch.done.clear();
            }
        }
        launch.print("end");
        System.exit(0);
    }

    /** Each class is launched by itself, since one that cannot be loaded ends the discovery of all. */
    private void execute(Launcher launcher, String name) {
        print("class", name);
        try {
            Class<?> type = Class.forName(name, false, AarmergeLaunch.class.getClassLoader());
            // An inner class runs with the one around it.
            boolean inner = type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers());
            if (!inner && !Modifier.isAbstract(type.getModifiers())) {
                launcher.execute(LauncherDiscoveryRequestBuilder.request()
                        .selectors(DiscoverySelectors.selectClass(type))
                        .filters(this)
                        .configurationParameter("junit.jupiter.execution.parallel.enabled", "false")
                        .build(), this);
            }
        } catch (Exception | LinkageError e) {
            print("fault", "", trace(e));
        }
    }

    /** Ends the JVM once aarmerge is gone, which closes the pipe however it ends. */
    @Override
    public void run() {
        try {
            while (parent.read() >= 0) {
                continue;
            }
        } catch (IOException e) {
            // A broken pipe says the same as a closed one.
        }
        Runtime.getRuntime().halt(1);
    }

    @Override
    public FilterResult apply(TestDescriptor test) {
        return FilterResult.includedIf(!done.contains(method(test.getSource().orElse(null))));
    }

    @Override
    public void testPlanExecutionStarted(TestPlan started) {
        plan = started;
    }

    @Override
    public void executionStarted(TestIdentifier id) {
        print(id.isTest() ? "started" : "entered", name(id));
    }

    @Override
    public void executionSkipped(TestIdentifier id, String reason) {
        if (id.isTest()) {
            print("skipped", name(id), reason == null ? "" : reason);
        }
        for (TestIdentifier child : plan.getChildren(id)) {
            executionSkipped(child, reason);
        }
    }

    @Override
    public void executionFinished(TestIdentifier id, TestExecutionResult result) {
        String trace = trace(result.getThrowable().orElse(null));
        if (result.getStatus() == TestExecutionResult.Status.SUCCESSFUL) {
            print(id.isTest() ? "passed" : "left", name(id));
        } else if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
            print("skipped", name(id), trace);
        } else {
            print(id.isTest() ? "failed" : "fault", name(id), trace);
        }
    }

    /** Returns class#method, or "" for what is no method. A display name will not do: it may hold any object's text. */
    private String name(TestIdentifier id) {
        for (TestIdentifier at = id; at != null; at = plan.getParent(at).orElse(null)) {
            String method = method(at.getSource().orElse(null));
            if (!method.isEmpty()) {
                return method;
            }
        }
        return id.isTest() ? "#test" : "";
    }

    private static String method(TestSource source) {
        if (!(source instanceof MethodSource)) {
            return "";
        }
        return ((MethodSource) source).getClassName() + "#" + ((MethodSource) source).getMethodName();
    }

    private static String trace(Throwable thrown) {
        StringWriter text = new StringWriter();
        if (thrown != null) {
            thrown.printStackTrace(new PrintWriter(text));
        }
        return text.toString();
    }

    /** Native code and child processes write to the same stream, so an event starts a new line with a mark. */
    private synchronized void print(String... fields) {
        try {
            StringBuilder line = new StringBuilder("\n@aarmerge");
            for (String field : fields) {
                line.append(' ').append(URLEncoder.encode(field, "UTF-8"));
            }
            events.write(line.append('\n').toString().getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
