import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.net.StandardProtocolFamily;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs R8 for one caller after another. A request has R8's JAR and then its arguments, one a line.
 * The answer has a digit for the exit code and then what R8 printed.
 */
final class R8Server {
  private static final Map<String, ClassLoader> LOADERS = new HashMap<>();

  private R8Server() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    ProcessHandle.current().parent().orElseThrow().onExit().thenRun(() -> Runtime.getRuntime().halt(0));
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(args[0]));
      System.out.println("ready");
      while (true) {
        try (SocketChannel caller = server.accept()) {
          InputStreamReader request = new InputStreamReader(Channels.newInputStream(caller), StandardCharsets.UTF_8);
          List<String> lines = new BufferedReader(request).lines().toList();
          Channels.newOutputStream(caller).write(run(lines.get(0), lines.subList(1, lines.size())));
        }
      }
    }
  }

  private static byte[] run(String jar, List<String> args) throws IOException, ReflectiveOperationException {
    if (!LOADERS.containsKey(jar)) {
      URL[] classpath = {Path.of(jar).toUri().toURL()};
      LOADERS.put(jar, new URLClassLoader(classpath, ClassLoader.getPlatformClassLoader()));
    }
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    printed.write('0');
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    System.setErr(System.out);
    Thread.currentThread().setContextClassLoader(LOADERS.get(jar));
    try {
      Class<?> r8 = LOADERS.get(jar).loadClass("com.android.tools.r8.R8");
      r8.getMethod("main", String[].class).invoke(null, (Object) args.toArray(new String[0]));
      return printed.toByteArray();
    } catch (InvocationTargetException failure) {
      System.err.print("Exception in thread \"main\" ");
      failure.getCause().printStackTrace();
      byte[] answer = printed.toByteArray();
      answer[0] = '1';
      return answer;
    }
  }
}
