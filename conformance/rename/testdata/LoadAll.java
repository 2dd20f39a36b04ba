import java.util.*;
import java.util.jar.*;

/** Loads, verifies and reflects on every class of a JAR that is on the class path. It prints one line for each that fails. */
public class LoadAll {
    public static void main(String[] args) throws Exception {
        int loaded = 0;
        try (JarFile jar = new JarFile(args[0])) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                String name = entry.getName();
                if (!name.endsWith(".class") || name.startsWith("META-INF/")) {
                    continue;
                }
                name = name.substring(0, name.length() - 6).replace('/', '.');
                try {
                    Class<?> c = Class.forName(name, false, LoadAll.class.getClassLoader());
                    for (java.lang.reflect.Method m : c.getDeclaredMethods()) { // this links, and so verifies, the class
                        m.toGenericString();
                    }
                    c.getGenericSuperclass();
                    c.getAnnotations();
                    c.getEnclosingClass();
                    loaded++;
                } catch (LinkageError | TypeNotPresentException e) {
                    System.out.println("failed " + name + " " + e.getClass().getSimpleName());
                }
            }
        }
        System.out.println("loaded " + loaded);
    }
}
