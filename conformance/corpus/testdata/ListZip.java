import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** Reads an archive and those inside it as the Android Gradle plugin does, and prints each file's name. */
public class ListZip {
    public static void main(String[] args) throws IOException {
        new ZipFile(args[0]).close();
        try (InputStream in = new BufferedInputStream(new FileInputStream(args[0]))) {
            list(in, "");
        }
    }

    private static void list(InputStream in, String prefix) throws IOException {
        ZipInputStream zip = new ZipInputStream(in);
        for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
            String name = prefix + entry.getName();
            if (name.endsWith(".jar") || name.endsWith(".zip")) {
                list(zip, name + "!/");
            } else if (!entry.isDirectory()) {
                System.out.println(name);
            }
            zip.transferTo(OutputStream.nullOutputStream()); // checks the size and the CRC
        }
    }
}
