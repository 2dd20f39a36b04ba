import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Links every class of a JAR and reflects on all that it declares. Prints each class that fails. */
public class LoadAll {
    public static void main(String[] args) throws Exception {
        try (ZipFile jar = new ZipFile(args[0])) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                String name = entry.getName();
                if (name.endsWith(".class") && !name.startsWith("META-INF/")) {
                    name = name.substring(0, name.length() - ".class".length()).replace('/', '.');
                    try {
                        reflect(name);
                    } catch (LinkageError | TypeNotPresentException e) {
                        System.out.println(name);
                    }
                }
            }
        }
    }

    static void reflect(String name) throws Exception {
        Class<?> c = Class.forName(name, false, LoadAll.class.getClassLoader());
        c.getDeclaredClasses();
        c.getEnclosingClass();
        c.getNestMembers();
        c.getPermittedSubclasses();
        c.getGenericSuperclass();
        c.getGenericInterfaces();
        c.getAnnotations();
        for (var field : c.getDeclaredFields()) {
            field.getGenericType();
        }
        for (var method : c.getDeclaredMethods()) {
            method.toGenericString();
        }
    }
}
