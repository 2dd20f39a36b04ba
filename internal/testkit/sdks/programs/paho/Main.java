package com.acme.sdk;

import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Makes a client, whose logger, messages and transports are found by name. It does not connect. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        MqttAsyncClient client = new MqttAsyncClient("tcp://127.0.0.1:1", "sdk", new MemoryPersistence());
        try {
            client.publish("topic", new byte[1], 0, false);
        } catch (MqttException e) {
            System.out.println(e.getReasonCode() + " " + e.getMessage());
        }
        client.close();
    }
}
