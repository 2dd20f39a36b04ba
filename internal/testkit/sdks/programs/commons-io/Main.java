package com.acme.sdk;

import java.nio.charset.StandardCharsets;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;

/** Reads text with a byte order mark, and normalizes a path. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        byte[] marked = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf, 'a'};
        System.out.println(IOUtils.toString(BOMInputStream.builder().setByteArray(marked).get(), StandardCharsets.UTF_8));
        System.out.println(FilenameUtils.normalize("a/../b/./c.txt", true) + " " + FileUtils.byteCountToDisplaySize(4096));
    }
}
