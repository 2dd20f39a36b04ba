package com.acme.sdk;

import io.ktor.client.HttpClient;
import io.ktor.client.HttpClientJvmKt;
import io.ktor.client.request.HttpRequestBuilder;
import io.ktor.client.request.HttpRequestKt;
import io.ktor.client.statement.HttpResponse;
import io.ktor.client.statement.HttpResponseKt;
import io.ktor.client.statement.HttpStatement;
import io.ktor.util.date.DateJvmKt;
import io.ktor.util.date.GMTDate;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.BuildersKt;
import kotlinx.serialization.descriptors.SerialDescriptor;
import kotlinx.serialization.json.Json;
import kotlinx.serialization.json.JsonElement;

/** Fetches JSON from its own loopback server with the engine that a service file names, and prints serial names. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            new Thread(() -> answer(server)).start();
            HttpClient client = HttpClientJvmKt.HttpClient(config -> Unit.INSTANCE);
            HttpRequestBuilder request = new HttpRequestBuilder();
            HttpRequestKt.url(request, "http://127.0.0.1:" + server.getLocalPort() + "/");
            HttpResponse response = BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE,
                (scope, next) -> new HttpStatement(request, client).execute(next));
            String body = BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE,
                (scope, next) -> HttpResponseKt.bodyAsText(response, StandardCharsets.UTF_8, next));
            System.out.println(response.getStatus() + " " + Json.Default.parseToJsonElement(body));
            client.close();
        }

        System.out.println(Json.Default.encodeToString(GMTDate.Companion.serializer(), DateJvmKt.GMTDate(0L)));
        SerialDescriptor date = GMTDate.Companion.serializer().getDescriptor();
        System.out.println(date.getSerialName());
        System.out.println(date.getElementDescriptor(date.getElementIndex("month")).getSerialName());
        System.out.println(JsonElement.Companion.serializer().getDescriptor().getSerialName());
    }

    private static void answer(ServerSocket server) {
        try (Socket socket = server.accept()) {
            BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            for (String line = lines.readLine(); line != null && !line.isEmpty(); line = lines.readLine()) {
                continue;
            }
            String reply = "HTTP/1.1 200 OK\r\nContent-Length: 12\r\nConnection: close\r\n\r\n{\"a\": [1,2]}";
            socket.getOutputStream().write(reply.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
