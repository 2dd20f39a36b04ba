import java.io.BufferedReader;
import java.io.File;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Properties;
import org.gradle.api.internal.StartParameterInternal;
import org.gradle.api.logging.LogLevel;
import org.gradle.api.logging.configuration.ConsoleOutput;
import org.gradle.cli.CommandLineParser;
import org.gradle.configuration.DefaultBuildClientMetaData;
import org.gradle.configuration.GradleLauncherMetaData;
import org.gradle.initialization.DefaultBuildCancellationToken;
import org.gradle.initialization.DefaultBuildRequestContext;
import org.gradle.initialization.DefaultBuildRequestMetaData;
import org.gradle.initialization.NoOpBuildEventConsumer;
import org.gradle.initialization.ReportedException;
import org.gradle.initialization.layout.BuildLayoutFactory;
import org.gradle.internal.buildprocess.BuildProcessState;
import org.gradle.internal.classpath.ClassPath;
import org.gradle.internal.instrumentation.agent.AgentStatus;
import org.gradle.internal.logging.LoggingManagerInternal;
import org.gradle.internal.logging.services.LoggingServiceRegistry;
import org.gradle.internal.nativeintegration.services.NativeServices;
import org.gradle.internal.service.ServiceRegistry;
import org.gradle.launcher.cli.converter.BuildLayoutConverter;
import org.gradle.launcher.cli.converter.InitialPropertiesConverter;
import org.gradle.launcher.cli.converter.LayoutToPropertiesConverter;
import org.gradle.launcher.cli.converter.StartParameterConverter;
import org.gradle.launcher.exec.BuildActionResult;
import org.gradle.launcher.exec.BuildExecutor;
import org.gradle.launcher.exec.DefaultBuildActionParameters;
import org.gradle.tooling.internal.provider.action.ExecuteBuildAction;

/**
 * Runs one Gradle build after another, as a daemon does, until its input ends. The JAR that Maven has of Gradle 8.11
 * holds the engine without the command line.
 *
 * <p>A line of input has the arguments of a build, separated by NUL. After the build's output comes a line that starts
 * with NUL, and says whether the build passed and how many milliseconds of CPU this JVM has used so far.
 */
public final class Builds {
    private final ServiceRegistry logging = LoggingServiceRegistry.newCommandLineProcessLogging();
    private final LoggingManagerInternal console = logAt(LogLevel.LIFECYCLE);
    private final BuildProcessState process;

    private Builds(File home) {
        NativeServices.initializeOnDaemon(home, NativeServices.NativeServicesMode.DISABLED);
        console.attachProcessConsole(ConsoleOutput.Plain);
        boolean longLived = true;
        process = new BuildProcessState(
                longLived, AgentStatus.disabled(), ClassPath.EMPTY, logging, NativeServices.getInstance());
    }

    public static void main(String[] args) throws Exception {
        // Gradle redirects the output to its log, and no build may read the requests.
        PrintStream answers = System.out;
        var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        System.setIn(InputStream.nullInputStream());

        var builds = new Builds(new File(System.getenv("GRADLE_USER_HOME")));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            boolean passed = builds.run(List.of(line.split("\0")));
            long cpu = ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
            answers.print("\n\0" + passed + " " + cpu + "\n");
            answers.flush();
        }
        builds.process.close();
        System.exit(0);
    }

    private LoggingManagerInternal logAt(LogLevel level) {
        LoggingManagerInternal manager = logging.getFactory(LoggingManagerInternal.class).create();
        manager.setLevelInternal(level);
        manager.start();
        return manager;
    }

    private boolean run(List<String> arguments) {
        // A build turns its -D options into system properties, which the next must not see.
        Properties clean = (Properties) System.getProperties().clone();
        try {
            return execute(parse(arguments));
        } catch (RuntimeException | LinkageError e) {
            e.printStackTrace();
            return false;
        } finally {
            System.setProperties(clean);
            console.flush();
        }
    }

    private static StartParameterInternal parse(List<String> arguments) {
        var forProperties = new InitialPropertiesConverter();
        var forLayout = new BuildLayoutConverter();
        var forStart = new StartParameterConverter();
        var parser = new CommandLineParser();
        forProperties.configure(parser);
        forLayout.configure(parser);
        forStart.configure(parser);

        var options = parser.parse(arguments);
        var given = forProperties.convert(options);
        var layout = forLayout.convert(given, options, null);
        var withFiles = new LayoutToPropertiesConverter(new BuildLayoutFactory()).convert(given, layout);
        return forStart.convert(options, layout, withFiles, new StartParameterInternal());
    }

    private boolean execute(StartParameterInternal start) {
        var client = new DefaultBuildClientMetaData(new GradleLauncherMetaData("gradle"));
        var request = new DefaultBuildRequestContext(
                new DefaultBuildRequestMetaData(client, System.currentTimeMillis(), false),
                new DefaultBuildCancellationToken(),
                new NoOpBuildEventConsumer());
        var parameters = new DefaultBuildActionParameters(
                System.getProperties(), System.getenv(), start.getCurrentDir(), start.getLogLevel(), false, ClassPath.EMPTY);
        LoggingManagerInternal level = logAt(start.getLogLevel());
        try {
            BuildExecutor executor = process.getServices().get(BuildExecutor.class);
            BuildActionResult result = executor.execute(new ExecuteBuildAction(start), parameters, request);
            RuntimeException failure = result.getException();
            if (failure != null && !(failure instanceof ReportedException)) {
                throw failure;
            }
            return !result.hasFailure();
        } finally {
            level.stop();
        }
    }
}
