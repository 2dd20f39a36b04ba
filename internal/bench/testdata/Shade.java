import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.maven.plugins.shade.DefaultShader;
import org.apache.maven.plugins.shade.ShadeRequest;
import org.apache.maven.plugins.shade.relocation.Relocator;
import org.apache.maven.plugins.shade.relocation.SimpleRelocator;

/** Runs Maven Shade without Maven's own start-up. Arguments: IN OUT PACKAGE... */
public class Shade {
    public static void main(String[] args) throws Exception {
        List<Relocator> relocators = new ArrayList<>();
        for (int i = 2; i < args.length; i++) {
            relocators.add(new SimpleRelocator(args[i], "shaded." + args[i], null, null));
        }
        ShadeRequest request = new ShadeRequest();
        request.setJars(Set.of(new File(args[0])));
        request.setUberJar(new File(args[1]).getAbsoluteFile());
        request.setFilters(List.of());
        request.setRelocators(relocators);
        request.setResourceTransformers(List.of());
        new DefaultShader().shade(request);
    }
}
