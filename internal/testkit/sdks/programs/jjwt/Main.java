package com.acme.sdk;

import io.jsonwebtoken.Jwts;
import io.jsonwebtoken.security.Keys;
import javax.crypto.SecretKey;

/** Signs and verifies a token. The API finds its implementation by name, and the JSON module as a service. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        SecretKey key = Keys.hmacShaKeyFor(new byte[32]);
        String token = Jwts.builder().subject("someone").signWith(key).compact();
        System.out.println(token + " " + Jwts.parser().verifyWith(key).build().parseSignedClaims(token).getPayload().getSubject());
    }
}
