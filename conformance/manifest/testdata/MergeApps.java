import com.android.manifmerger.ManifestMerger2;
import com.android.manifmerger.ManifestSystemProperty;
import com.android.manifmerger.MergingReport;
import com.android.utils.NullLogger;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.util.stream.Collectors;

/**
 * Runs the Android Gradle plugin's manifest merger as the plugin does for an app. Each line of the input has the paths of
 * a main manifest and of the libraries' manifests. The answer is the result, or "ERROR" and the reasons, and then a NUL.
 */
public class MergeApps {
  public static void main(String[] args) {
    new BufferedReader(new InputStreamReader(System.in)).lines().forEach(line -> {
      System.out.print(merge(args[0], line.split("\t")) + "\0");
      System.out.flush();
    });
  }

  private static String merge(String applicationId, String[] paths) {
    ManifestMerger2.Invoker merger =
        ManifestMerger2.newMerger(new File(paths[0]), new NullLogger(), ManifestMerger2.MergeType.APPLICATION)
            .setNamespace(applicationId)
            .setOverride(ManifestSystemProperty.Document.PACKAGE, applicationId)
            .withFeatures(ManifestMerger2.Invoker.Feature.REMOVE_TOOLS_DECLARATIONS);
    for (int i = 1; i < paths.length; i++) {
      merger.addLibraryManifest(new File(paths[i]));
    }
    try {
      MergingReport report = merger.merge();
      if (report.getResult().isError()) {
        return report.getLoggingRecords().stream()
            .filter(r -> r.getSeverity() == MergingReport.Record.Severity.ERROR)
            .map(r -> "ERROR " + r.getMessage() + "\n")
            .collect(Collectors.joining("", "ERROR\n", ""));
      }
      return report.getMergedDocument(MergingReport.MergedManifestKind.MERGED);
    } catch (ManifestMerger2.MergeFailureException | RuntimeException e) {
      return "ERROR: crashed with " + e;
    }
  }
}
