import com.sun.net.httpserver.HttpServer;
import java.net.*;
import java.util.*;
import java.util.zip.GZIPOutputStream;
import shaded.com.google.common.cache.*;
import shaded.com.google.common.collect.*;
import shaded.com.google.common.hash.Hashing;
import shaded.com.google.common.util.concurrent.*;
import shaded.com.google.gson.*;
import shaded.com.google.gson.annotations.SerializedName;
import shaded.com.google.gson.reflect.TypeToken;
import shaded.okhttp3.*;
import shaded.okio.ByteString;

/** Sends JSON made by Gson from Guava's collections through OkHttp to a loopback server, and reads it back. */
public class UseLibraries {
    static class Item {
        @SerializedName("n") String name;
    }

    public static void main(String[] args) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            byte[] body = exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(200, 0);
            try (GZIPOutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(body);
            }
        });
        server.start();
        try {
            String json = new Gson().toJson(ImmutableList.of(ImmutableMap.of("n", "first"), ImmutableMap.of("n", "second")));
            Request request = new Request.Builder().url("http://127.0.0.1:" + server.getAddress().getPort() + "/")
                    .post(RequestBody.create(json, MediaType.get("application/json"))).build();
            try (Response response = new OkHttpClient.Builder().proxy(Proxy.NO_PROXY).build().newCall(request).execute()) {
                List<Item> items = new Gson().fromJson(response.body().string(), new TypeToken<List<Item>>() {}.getType());
                System.out.println("echo " + response.code() + " " + Lists.transform(items, item -> item.name));
            }
        } finally {
            server.stop(0);
        }
        // This reads a resource that has moved with its package. It makes no connection.
        System.out.println("suffix " + HttpUrl.get("https://www.example.com/").topPrivateDomain());
        System.out.println("okio " + ByteString.encodeUtf8("abc").base64());
        System.out.println("hash " + Hashing.crc32().hashBytes("abc".getBytes()));
        System.out.println("cache " + CacheBuilder.newBuilder().build(CacheLoader.from((String s) -> s.length())).get("four"));
        System.out.println("future " + Futures.transform(Futures.immediateFuture(20), n -> n + 1, MoreExecutors.directExecutor()).get());
    }
}
