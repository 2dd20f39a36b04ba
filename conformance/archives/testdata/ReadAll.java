import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.logging.log4j.core.config.plugins.processor.PluginCache;

/** Prints what all copies of three files on the class path say. */
public class ReadAll {
  public static void main(String[] args) throws IOException {
    Properties all = new Properties();
    for (URL url : Collections.list(copies("x.properties"))) {
      try (InputStream in = url.openStream()) {
        all.load(in);
      }
    }
    for (URL url : Collections.list(copies("x.xml"))) {
      try (InputStream in = url.openStream()) {
        all.loadFromXML(in);
      }
    }
    System.out.println(new TreeMap<>(all));

    PluginCache cache = new PluginCache();
    cache.loadCacheFiles(copies("META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat"));
    cache.getAllCategories().forEach((category, plugins) -> System.out.println(category + plugins));
  }

  private static Enumeration<URL> copies(String name) throws IOException {
    return ClassLoader.getSystemResources(name);
  }
}
