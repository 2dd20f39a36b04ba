package com.acme.sdk;

import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;

/** Packs and unpacks values, in buffers whose class is found by name. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        MessageBufferPacker packer = MessagePack.newDefaultBufferPacker();
        packer.packArrayHeader(2).packInt(7).packString("a").close();
        System.out.println(MessagePack.newDefaultUnpacker(packer.toByteArray()).unpackValue().toJson());
    }
}
