package sdk;

import java.util.Locale;
import java.util.Properties;
import java.util.ResourceBundle;
import org.lib.Builders;
import org.lib.Loader;
import org.lib.Settings;
import org.lib.Store;
import org.lib.own.Neighbours;

/** Finds a class in each of the ways that code has of naming one. The ends of the names come as arguments. */
public class Main {
    public static void main(String[] args) throws Exception {
        Properties file = new Properties();
        file.load(Main.class.getResourceAsStream("/lib.conf"));
        String[] list = Settings.list.split("\\|");
        Class<?>[] found = {
            Class.forName(Settings.ciphers + args[0]), Builders.codec(args[1]), Builders.maker(args[2]),
            Neighbours.load(args[3]), Settings.bare(args[4]), Loader.in(file.getProperty("package"), args[5]),
            Builders.helper(Store.class), Settings.binder(), Class.forName(list[0]), Class.forName(list[1]),
        };
        for (Class<?> c : found) {
            System.out.print(c.getSimpleName() + " ");
        }
        System.out.print(file.getProperty(Store.class.getName() + ".size") + " ");
        System.out.print(ResourceBundle.getBundle("org.lib.texts.Texts", Locale.GERMAN).getString("greeting"));
    }
}
