package com.acme.sdk;

import com.apollographql.apollo.ApolloClient;
import com.apollographql.apollo.api.json.BufferedSourceJsonReader;
import okio.Buffer;

/** Builds a client and reads JSON. It sends no request. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        try (ApolloClient client = new ApolloClient.Builder().serverUrl("http://127.0.0.1:1/graphql").addHttpHeader("a", "b").build()) {
            System.out.println(client.getHttpHeaders().size());
        }
        System.out.println(new BufferedSourceJsonReader(new Buffer().writeUtf8("[7]")).beginArray().nextInt());
    }
}
