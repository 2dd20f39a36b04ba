package com.acme.sdk;

import java.io.StringReader;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** Reads and writes CSV. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        for (CSVRecord row : CSVFormat.DEFAULT.builder().setHeader().build().parse(new StringReader("a,b\n1,\"x,y\""))) {
            System.out.println(row.get("b") + " " + CSVFormat.TDF.format(row.get("a"), "z"));
        }
    }
}
