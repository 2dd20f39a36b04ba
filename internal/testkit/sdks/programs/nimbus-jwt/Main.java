package com.acme.sdk;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;

/** Signs and verifies a token. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), new JWTClaimsSet.Builder().subject("someone").build());
        token.sign(new MACSigner(new byte[32]));
        SignedJWT read = SignedJWT.parse(token.serialize());
        System.out.println(read.verify(new MACVerifier(new byte[32])) + " " + read.getJWTClaimsSet());
    }
}
