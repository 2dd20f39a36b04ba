import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;

/** Each argument is a class and then its class path. Calls run() in a loader of its own, and prints dashes after it. */
public class RunAll {
    public static void main(String[] classPaths) throws Exception {
        for (String classPath : classPaths) {
            String[] files = classPath.split(File.pathSeparator);
            URL[] urls = new URL[files.length - 1];
            for (int i = 1; i < files.length; i++) {
                urls[i - 1] = new File(files[i]).toURI().toURL();
            }
            try (URLClassLoader loader = new URLClassLoader(urls)) {
                Thread.currentThread().setContextClassLoader(loader);
                loader.loadClass(files[0]).getMethod("run").invoke(null);
            } catch (InvocationTargetException e) {
                System.out.println("threw " + e.getCause());
            } catch (LinkageError e) {
                System.out.println("threw " + e);
            }
            System.out.println("----");
        }
    }
}
