package com.acme.sdk;

import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import java.util.Arrays;

/** Writes and reads messages, whose fields the lite runtime finds by name. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Struct struct = Struct.newBuilder().putFields("a", Value.newBuilder().setStringValue("b").build()).build();
        System.out.println(Struct.parseFrom(struct.toByteArray()).getFieldsOrThrow("a").getStringValue());
        System.out.println(Arrays.toString(Timestamp.newBuilder().setSeconds(7).build().toByteArray()));
    }
}
