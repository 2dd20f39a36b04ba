package com.acme.sdk;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import net.lingala.zip4j.io.inputstream.ZipInputStream;
import net.lingala.zip4j.io.outputstream.ZipOutputStream;
import net.lingala.zip4j.model.ZipParameters;
import net.lingala.zip4j.model.enums.EncryptionMethod;

/** Writes and reads an encrypted ZIP file. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        ZipParameters parameters = new ZipParameters();
        parameters.setFileNameInZip("a.txt");
        parameters.setEncryptFiles(true);
        parameters.setEncryptionMethod(EncryptionMethod.AES);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, "word".toCharArray())) {
            zip.putNextEntry(parameters);
            zip.write('a');
            zip.closeEntry();
        }
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()), "word".toCharArray())) {
            System.out.println(zip.getNextEntry().getFileName() + " " + zip.read());
        }
    }
}
