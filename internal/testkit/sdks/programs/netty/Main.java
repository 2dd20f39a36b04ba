package com.acme.sdk;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.nio.charset.StandardCharsets;

/** Decodes a request in a channel that has no socket. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        EmbeddedChannel channel = new EmbeddedChannel(new HttpServerCodec(), new HttpObjectAggregator(1024));
        channel.writeInbound(Unpooled.copiedBuffer("POST /a HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi", StandardCharsets.UTF_8));
        FullHttpRequest request = channel.readInbound();
        System.out.println(request.method() + " " + request.uri() + " " + request.content().toString(StandardCharsets.UTF_8));
        request.release();
        channel.finish();
    }
}
