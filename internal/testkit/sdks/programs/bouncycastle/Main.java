package com.acme.sdk;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.Provider;
import java.util.TreeSet;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.util.encoders.Hex;

/** Counts the provider's services, finds the class of each, and uses two. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Provider provider = new BouncyCastleProvider();
        TreeSet<String> missing = new TreeSet<>();
        for (Provider.Service service : provider.getServices()) {
            try {
                Class.forName(service.getClassName(), false, Main.class.getClassLoader());
            } catch (ClassNotFoundException e) {
                missing.add(service.getType() + "." + service.getAlgorithm());
            }
        }
        System.out.println(provider.getServices().size() + " services; without a class: " + missing);

        byte[] block = "sixteen bytes ok".getBytes(StandardCharsets.UTF_8);
        System.out.println(Hex.toHexString(MessageDigest.getInstance("WHIRLPOOL", provider).digest(block)));
        Cipher aes = Cipher.getInstance("AES/ECB/NoPadding", provider);
        aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(block, "AES"));
        System.out.println(Hex.toHexString(aes.doFinal(block)));
    }
}
