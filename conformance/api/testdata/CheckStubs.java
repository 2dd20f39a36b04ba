import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.*;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import kotlin.metadata.*;
import kotlin.metadata.jvm.*;
import org.jetbrains.org.objectweb.asm.*;
import org.jetbrains.org.objectweb.asm.tree.*;
import org.jetbrains.org.objectweb.asm.util.*;

/**
 * CheckStubs API CLASSES CLASSPATH... compares api.jar with the classes, as ASM and
 * kotlin-metadata-jvm read them, and has the JVM verify each stub. It prints a line for each fault.
 */
public class CheckStubs {
    static final int VISIBLE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;
    static Map<String, ClassNode> stubs, classes;
    static int compared, inline, loaded;

    public static void main(String[] args) throws Exception {
        stubs = read(args[0]);
        classes = read(args[1]);
        for (ClassNode c : classes.values()) {
            if (!visible(c)) continue;
            ClassNode stub = stubs.get(c.name);
            if (stub == null) {
                System.out.println("FAULT missing " + c.name);
                continue;
            }
            compared++;
            Set<String> want = describe(c, false), got = describe(stub, true);
            for (String line : want) if (!got.remove(line)) System.out.println("FAULT " + c.name + " lacks " + line);
            for (String line : got) System.out.println("FAULT " + c.name + " has " + line);
        }
        List<URL> path = new ArrayList<>(List.of(new File(args[0]).toURI().toURL()));
        for (int i = 2; i < args.length; i++) path.add(new File(args[i]).toURI().toURL());
        ClassLoader loader = new URLClassLoader(path.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
        for (ClassNode stub : stubs.values()) {
            metadata(stub);
            try {
                Class.forName(stub.name.replace('/', '.'), false, loader).getDeclaredMethods(); // which links and verifies it
                loaded++;
            } catch (NoClassDefFoundError e) {
                // A library outside the merge is not at hand.
            } catch (LinkageError e) {
                // A hidden supertype is package-private. Compilers accept that from another package, and the JVM does not.
                if (e instanceof IllegalAccessError && args[0].equals(args[1])) continue;
                System.out.println("FAULT " + stub.name + " " + e);
            }
        }
        System.out.println("stubs " + stubs.size() + " compared " + compared + " inline " + inline + " loaded " + loaded);
    }

    static Map<String, ClassNode> read(String jar) throws Exception {
        Map<String, ClassNode> all = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar)) {
            for (ZipEntry e : Collections.list(zip.entries())) {
                if (!e.getName().endsWith(".class") || e.getName().startsWith("META-INF/")) continue;
                ClassNode c = new ClassNode();
                new ClassReader(zip.getInputStream(e).readAllBytes()).accept(c, 0);
                all.put(c.name, c);
            }
        }
        return all;
    }

    static boolean visible(ClassNode c) {
        KotlinClassMetadata kotlin = metadata(c);
        if (kotlin instanceof KotlinClassMetadata.MultiFileClassPart) return true;
        boolean declared = kotlin != null && !(kotlin instanceof KotlinClassMetadata.SyntheticClass);
        if (c.outerClass != null || (c.access & Opcodes.ACC_SYNTHETIC) != 0 && !declared) return false;
        for (InnerClassNode in : c.innerClasses) {
            if (in.name.equals(c.name)) {
                return in.outerName != null && (in.access & VISIBLE) != 0 && (!classes.containsKey(in.outerName) || visible(classes.get(in.outerName)));
            }
        }
        return (c.access & VISIBLE) != 0;
    }

    /** Lists what a compiler reads of a class. */
    static Set<String> describe(ClassNode c, boolean isStub) {
        Set<String> lines = new TreeSet<>();
        lines.add("class " + c.access + " " + c.superName + c.interfaces + c.signature);
        if ((c.access & Opcodes.ACC_ENUM) == 0) lines.add("permits " + c.permittedSubclasses); // an enum's are anonymous
        for (List<AnnotationNode> list : Arrays.asList(c.visibleAnnotations, c.invisibleAnnotations)) {
            for (AnnotationNode a : list == null ? List.<AnnotationNode>of() : list) {
                if (a.desc.equals("Lkotlin/Metadata;") || a.desc.endsWith("/SourceDebugExtension;")) continue;
                lines.add(text(v -> a.accept(v.visitAnnotation(a.desc, true))));
            }
        }
        KotlinClassMetadata kotlin = metadata(c);
        KmDeclarationContainer container =
            kotlin instanceof KotlinClassMetadata.Class k ? k.getKmClass()
            : kotlin instanceof KotlinClassMetadata.FileFacade k ? k.getKmPackage()
            : kotlin instanceof KotlinClassMetadata.MultiFileClassPart k ? k.getKmPackage() : null;
        Set<String> inlined = new HashSet<>();
        if (container != null) {
            for (KmFunction f : container.getFunctions()) {
                if (isPrivate(Attributes.getVisibility(f))) continue;
                String signature = String.valueOf(JvmExtensionsKt.getSignature(f));
                lines.add("fun " + f.getName() + " " + signature + f.getValueParameters().stream().map(p -> p.getName() + type(p.type)).toList() + type(f.returnType));
                if (Attributes.isInline(f)) inlined.add(signature);
            }
            for (KmProperty p : container.getProperties()) {
                if (isPrivate(Attributes.getVisibility(p))) continue;
                lines.add("val " + p.getName() + " " + JvmExtensionsKt.getGetterSignature(p) + JvmExtensionsKt.getSetterSignature(p) + type(p.returnType));
            }
            for (KmTypeAlias a : container.getTypeAliases()) {
                if (!isPrivate(Attributes.getVisibility(a))) lines.add("alias " + a.getName() + type(a.expandedType));
            }
        }
        if (container instanceof KmClass k) {
            for (KmConstructor constructor : k.getConstructors()) {
                if (!isPrivate(Attributes.getVisibility(constructor))) lines.add("constructor " + JvmExtensionsKt.getSignature(constructor));
            }
            lines.add("kotlin " + k.name + k.getEnumEntries() + k.getSealedSubclasses());
        }
        for (FieldNode f : c.fields) {
            if (isAPI(f.access)) lines.add(text(f::accept));
        }
        for (MethodNode m : c.methods) {
            if (inlined.contains(m.name + m.desc)) {
                inline += isStub ? 1 : 0;
            } else if (!isAPI(m.access) || m.name.equals("<clinit>")) {
                continue;
            } else {
                m.instructions.clear();
            }
            lines.add(text(m::accept));
        }
        return lines;
    }

    static boolean isAPI(int access) { return (access & VISIBLE) != 0 && (access & Opcodes.ACC_SYNTHETIC) == 0; }

    static boolean isPrivate(Visibility v) { return v == Visibility.PRIVATE || v == Visibility.PRIVATE_TO_THIS; }

    static String type(KmType t) {
        return t == null ? "*" : t.classifier + (Attributes.isNullable(t) ? "?" : "") + t.getArguments().stream().map(a -> type(a.getType())).toList();
    }

    static String text(java.util.function.Consumer<ClassVisitor> visit) {
        StringWriter out = new StringWriter();
        ClassVisitor visitor = new TraceClassVisitor(new PrintWriter(out));
        visit.accept(visitor);
        visitor.visitEnd();
        return out.toString().replaceAll("\\s+", " ");
    }

    static KotlinClassMetadata metadata(ClassNode c) {
        for (AnnotationNode a : c.visibleAnnotations == null ? List.<AnnotationNode>of() : c.visibleAnnotations) {
            if (!a.desc.equals("Lkotlin/Metadata;") || a.values == null) continue;
            Map<Object, Object> v = new HashMap<>();
            for (int i = 0; i < a.values.size(); i += 2) v.put(a.values.get(i), a.values.get(i + 1));
            int[] version = ((List<?>) v.get("mv")).stream().mapToInt(n -> (Integer) n).toArray();
            return KotlinClassMetadata.readLenient(JvmMetadataUtil.Metadata(
                (Integer) v.get("k"), version, strings(v.get("d1")), strings(v.get("d2")), (String) v.get("xs"), (String) v.get("pn"), (Integer) v.get("xi")));
        }
        return null;
    }

    static String[] strings(Object list) { return list == null ? null : ((List<?>) list).toArray(new String[0]); }
}
