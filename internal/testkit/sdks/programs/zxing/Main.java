package com.acme.sdk;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.MultiFormatWriter;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.decoder.Decoder;
import com.google.zxing.qrcode.detector.Detector;

/** Writes and reads a QR code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        BitMatrix code = new MultiFormatWriter().encode("hello", BarcodeFormat.QR_CODE, 120, 120);
        System.out.println(new Decoder().decode(new Detector(code).detect().getBits()).getText());
    }
}
