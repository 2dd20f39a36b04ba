import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Looks up each method of Gradle or the Android plugin that a listing of javap refers to. It fails if one is missing or
 * deprecated.
 */
public class Links {
    public static void main(String[] args) throws Exception {
        Pattern reference = Pattern.compile("Methodref .*// ((?:com/android|org/gradle)/[^.]*\\.\\S*)");
        TreeSet<String> methods = new TreeSet<>();
        reference.matcher(Files.readString(Path.of(args[0]))).results().forEach(found -> methods.add(found.group(1)));
        List<String> problems = new ArrayList<>();
        for (String method : methods) {
            Executable found = find(method.split("[.:]"));
            if (found == null || found.isAnnotationPresent(Deprecated.class)) {
                problems.add((found == null ? "missing " : "deprecated ") + method);
            } else {
                System.out.println("linked " + method);
            }
        }
        if (!problems.isEmpty()) {
            throw new LinkageError(String.join("\n", problems));
        }
    }

    /** Takes a class, a name and a descriptor. */
    private static Executable find(String[] parts) throws Exception {
        ClassLoader loader = ClassLoader.getSystemClassLoader();
        Class<?> owner = Class.forName(parts[0].replace('/', '.'), false, loader);
        MethodType type = MethodType.fromMethodDescriptorString(parts[2], loader);
        if (parts[1].equals("\"<init>\"")) {
            return owner.getDeclaredConstructor(type.parameterArray());
        }
        for (Method method : owner.getMethods()) {
            boolean fits = method.getReturnType() == type.returnType()
                    && Arrays.equals(method.getParameterTypes(), type.parameterArray());
            if (fits && method.getName().equals(parts[1])) {
                return method;
            }
        }
        return null;
    }
}
