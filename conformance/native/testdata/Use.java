package com.acme.sdk;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Properties;

/** Uses four JNI libraries, with calls in both directions. */
public final class Use {
  private Use() {}

  public static String run() throws Exception {
    byte[] data = "to be or not to be ".repeat(20).getBytes(StandardCharsets.UTF_8);
    return zstd(data) + "\n" + lz4(data) + "\n" + sqlite() + "\n" + conscrypt(data) + "\n";
  }

  private static String zstd(byte[] data) {
    byte[] packed = com.github.luben.zstd.Zstd.compress(data);
    return "zstd " + packed.length + " " + Arrays.equals(data, com.github.luben.zstd.Zstd.decompress(packed, data.length));
  }

  private static String lz4(byte[] data) {
    return "lz4 " + net.jpountz.lz4.LZ4Factory.nativeInstance().fastCompressor().compress(data).length;
  }

  private static String sqlite() throws SQLException {
    try (Connection connection = org.sqlite.JDBC.createConnection("jdbc:sqlite::memory:", new Properties());
        Statement statement = connection.createStatement()) {
      org.sqlite.Function.create(
          connection,
          "twice",
          new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
              result(2 * value_int(0));
            }
          });
      try (ResultSet rows = statement.executeQuery("select twice(21)")) {
        rows.next();
        return "sqlite " + rows.getInt(1);
      }
    }
  }

  private static String conscrypt(byte[] data) throws Exception {
    java.security.Provider provider = org.conscrypt.Conscrypt.newProvider();
    return "conscrypt " + provider.getServices().size() + " " + MessageDigest.getInstance("SHA-256", provider).digest(data)[0];
  }
}
