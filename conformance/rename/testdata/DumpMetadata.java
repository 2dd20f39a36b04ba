import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.jar.*;
import kotlin.Metadata;
import kotlin.metadata.jvm.*;
import org.jetbrains.org.objectweb.asm.*;
import org.jetbrains.org.objectweb.asm.tree.*;

/**
 * Parses the Kotlin metadata and modules of a JAR with kotlin-metadata-jvm. For each it prints the entry's
 * name and then every string of the parsed model, one a line after a tab. The ASM is the Kotlin compiler's.
 */
public class DumpMetadata {
    static final PrintWriter out = new PrintWriter(System.out, false, java.nio.charset.StandardCharsets.UTF_8);

    public static void main(String[] args) throws Exception {
        try (JarFile jar = new JarFile(args[0])) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                Object model = null;
                if (entry.getName().endsWith(".kotlin_module")) {
                    model = KotlinModuleMetadata.read(jar.getInputStream(entry).readAllBytes());
                } else if (entry.getName().endsWith(".class")) {
                    model = metadata(jar.getInputStream(entry));
                }
                if (model != null) {
                    out.println(entry.getName());
                    dump(model, Collections.newSetFromMap(new IdentityHashMap<>()));
                }
            }
        }
        out.flush();
    }

    static Object metadata(InputStream in) throws IOException {
        ClassNode node = new ClassNode();
        new ClassReader(in.readAllBytes()).accept(node, ClassReader.SKIP_CODE);
        for (AnnotationNode a : Objects.requireNonNullElse(node.visibleAnnotations, List.<AnnotationNode>of())) {
            if (!a.desc.equals("Lkotlin/Metadata;") || a.values == null) {
                continue;
            }
            Map<Object, Object> v = new HashMap<>();
            for (int i = 0; i < a.values.size(); i += 2) {
                v.put(a.values.get(i), a.values.get(i + 1));
            }
            Metadata metadata = JvmMetadataUtil.Metadata((Integer) v.get("k"), list(v, "mv").stream().mapToInt(n -> (Integer) n).toArray(),
                    list(v, "d1").toArray(new String[0]), list(v, "d2").toArray(new String[0]), (String) v.get("xs"), (String) v.get("pn"), (Integer) v.get("xi"));
            return Arrays.asList(KotlinClassMetadata.readLenient(metadata), v.get("pn"));
        }
        return null;
    }

    static List<?> list(Map<Object, Object> values, String name) {
        return (List<?>) values.getOrDefault(name, List.of());
    }

    static void dump(Object o, Set<Object> seen) throws Exception {
        if (o instanceof String s) {
            out.println("\t" + s.replace('\n', ' '));
        } else if (o instanceof Collection<?> items) {
            for (Object item : items) {
                dump(item, seen);
            }
        } else if (o instanceof Map<?, ?> map) {
            dump(map.keySet(), seen);
            dump(map.values(), seen);
        } else if (o != null && !(o instanceof Enum) && o.getClass().getName().startsWith("kotlin.metadata.") && seen.add(o)) {
            for (Class<?> c = o.getClass(); c != Object.class; c = c.getSuperclass()) {
                for (Field f : c.getDeclaredFields()) {
                    if (!Modifier.isStatic(f.getModifiers())) {
                        f.setAccessible(true);
                        dump(f.get(o), seen);
                    }
                }
            }
        }
    }
}
