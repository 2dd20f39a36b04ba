package com.acme.sdk;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.java_websocket.drafts.Draft_6455;
import org.java_websocket.enums.Role;
import org.java_websocket.framing.Framedata;
import org.java_websocket.handshake.HandshakeImpl1Client;
import org.java_websocket.handshake.HandshakeImpl1Server;

/** Shakes hands and frames a message, without a socket. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Draft_6455 draft = new Draft_6455();
        draft.setParseMode(Role.CLIENT);
        HandshakeImpl1Client request = new HandshakeImpl1Client();
        request.put("Sec-WebSocket-Key", "a2V5");
        System.out.println(draft.postProcessHandshakeResponseAsServer(request, new HandshakeImpl1Server()).getFieldValue("Sec-WebSocket-Accept"));
        ByteBuffer wire = draft.createBinaryFrame(draft.createFrames("hello", true).get(0));
        Framedata frame = draft.translateFrame(wire).get(0);
        System.out.println(frame.getOpcode() + " " + StandardCharsets.UTF_8.decode(frame.getPayloadData()));
    }
}
