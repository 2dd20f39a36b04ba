import com.acme.sdk.Weather;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

/** Serves a forecast on the loopback interface, and asks the SDK for it from Java and from Kotlin. */
public final class App {
  private App() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0) {
      Weather.fail();
    }
    HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          System.out.println(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
          byte[] answer = "[{\"day_name\":\"Mon\",\"high\":21},{\"day_name\":\"Tue\",\"high\":19}]".getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    server.start();
    try {
      Weather weather = new Weather("http://localhost:" + server.getAddress().getPort() + "/");
      System.out.println(weather.week("Oslo").get(1));
      System.out.println(Weather.domainOf("https://www.example.co.uk/"));
      System.out.println(ClientKt.describe(weather));
    } finally {
      server.stop(0);
    }
  }
}
