package com.acme.sdk;

import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.language.DaitchMokotoffSoundex;
import org.apache.commons.codec.language.bm.BeiderMorseEncoder;

/** Encodes names by rules that lie in Java resources. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        System.out.println(DigestUtils.sha256Hex("a"));
        System.out.println(new DaitchMokotoffSoundex().soundex("Schwarz"));
        System.out.println(new BeiderMorseEncoder().encode("Angelo"));
    }
}
