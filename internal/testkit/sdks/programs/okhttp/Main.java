package com.acme.sdk;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** Calls a loopback server of its own. */
public final class Main {
    private Main() {}

    private static void answer(ServerSocket server) {
        try (Socket socket = server.accept()) {
            BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            while (!lines.readLine().isEmpty()) {
                continue;
            }
            socket.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi".getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            new Thread(() -> answer(server)).start();
            Request request = new Request.Builder().url("http://127.0.0.1:" + server.getLocalPort()).build();
            try (Response response = new OkHttpClient.Builder().proxy(Proxy.NO_PROXY).build().newCall(request).execute()) {
                System.out.println(response.code() + " " + response.body().string());
            }
        }
        System.out.println(HttpUrl.get("http://www.example.co.uk/").topPrivateDomain());
    }
}
