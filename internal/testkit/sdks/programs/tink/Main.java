package com.acme.sdk;

import com.google.crypto.tink.Aead;
import com.google.crypto.tink.InsecureSecretKeyAccess;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.TinkJsonProtoKeysetFormat;
import com.google.crypto.tink.aead.AeadConfig;
import com.google.crypto.tink.aead.PredefinedAeadParameters;
import java.util.Arrays;

/** Encrypts with a key that is written to JSON and read back. Its type URL holds a package name. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        AeadConfig.register();
        KeysetHandle key = KeysetHandle.generateNew(PredefinedAeadParameters.AES128_GCM);
        String json = TinkJsonProtoKeysetFormat.serializeKeyset(key, InsecureSecretKeyAccess.get());
        System.out.println(json.substring(json.indexOf("type.googleapis"), json.indexOf("AesGcmKey")));
        Aead aead = TinkJsonProtoKeysetFormat.parseKeyset(json, InsecureSecretKeyAccess.get()).getPrimitive(Aead.class);
        System.out.println(Arrays.toString(aead.decrypt(aead.encrypt(new byte[] {7}, new byte[0]), new byte[0])));
    }
}
