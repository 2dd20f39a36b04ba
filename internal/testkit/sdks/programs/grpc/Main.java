package com.acme.sdk;

import com.google.protobuf.StringValue;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.okhttp.OkHttpServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** Calls its own loopback server. The transport, resolver and balancer come from service files. */
public final class Main {
    private Main() {}

    private static final class Text implements MethodDescriptor.Marshaller<StringValue> {
        @Override
        public InputStream stream(StringValue value) {
            return new ByteArrayInputStream(value.toByteArray());
        }

        @Override
        public StringValue parse(InputStream stream) {
            try {
                return StringValue.parseFrom(stream);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public static void main(String[] args) throws Exception {
        MethodDescriptor<StringValue, StringValue> greet = MethodDescriptor.newBuilder(new Text(), new Text())
            .setType(MethodDescriptor.MethodType.UNARY).setFullMethodName("Greeter/Greet").build();
        ServerServiceDefinition service = ServerServiceDefinition.builder("Greeter")
            .addMethod(greet, ServerCalls.asyncUnaryCall((name, reply) -> {
                reply.onNext(StringValue.of("hello " + name.getValue()));
                reply.onCompleted();
            })).build();
        Server server = OkHttpServerBuilder.forPort(new InetSocketAddress("127.0.0.1", 0), InsecureServerCredentials.create())
            .addService(service).build().start();
        ManagedChannel channel = Grpc.newChannelBuilderForAddress("127.0.0.1", server.getPort(), InsecureChannelCredentials.create())
            .proxyDetector(address -> null).build();
        try {
            CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(2, TimeUnit.MINUTES);
            System.out.println(ClientCalls.blockingUnaryCall(channel, greet, options, StringValue.of("world")).getValue());
        } finally {
            channel.shutdown().awaitTermination(1, TimeUnit.MINUTES);
            server.shutdown().awaitTermination(1, TimeUnit.MINUTES);
        }
    }
}
