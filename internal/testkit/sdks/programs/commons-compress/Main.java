package com.acme.sdk;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** Writes and reads a ZIP file, whose extra fields are made by reflection, and detects a compressor. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
            zip.setCreateUnicodeExtraFields(ZipArchiveOutputStream.UnicodeExtraFieldPolicy.ALWAYS);
            zip.putArchiveEntry(new ZipArchiveEntry("a.txt"));
            zip.write('a');
            zip.closeArchiveEntry();
        }
        try (ZipArchiveInputStream zip = new ZipArchiveInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            System.out.println(zip.getNextEntry().getName() + " " + zip.read());
        }
        bytes.reset();
        new CompressorStreamFactory().createCompressorOutputStream("bzip2", bytes).close();
        System.out.println(CompressorStreamFactory.detect(new ByteArrayInputStream(bytes.toByteArray())));
    }
}
