package org.lyapunov4j.internal.loading;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.javacpp.Loader;
import org.lyapunov4j.EngineUnavailableException;

/** Maven gives the application its own choice of OpenBLAS, which need not be ours. */
final class OpenBlasRelease {
  private static final Pattern FAULTY = Pattern.compile("^OpenBLAS (0\\.3\\.(28|29|30))\\b");

  private OpenBlasRelease() {}

  /** Takes the line in which the loaded library describes itself. */
  static void requireSound(String description) {
    Matcher faulty = FAULTY.matcher(description);
    if (faulty.find()) {
      throw new EngineUnavailableException(
          "OpenBLAS "
              + faulty.group(1)
              + " is on the class path. With several threads, its releases 0.3.28 to 0.3.30 can"
              + " give wrong products or crash the JVM. "
              + remedy(),
          null);
    }
  }

  /** Maven manages each classifier of an artifact on its own. */
  static String remedy() {
    StringBuilder lines =
        new StringBuilder(
            """
            Put these lines in your POM, and take out any other version of the two:
            <dependencyManagement><dependencies>
            """);
    for (String artifact : new String[] {"javacpp", "openblas"}) {
      for (String classifier :
          new String[] {"", "<classifier>" + Loader.getPlatform() + "</classifier>"}) {
        lines.append(
            "  <dependency><groupId>org.bytedeco</groupId><artifactId>"
                + artifact
                + "</artifactId><version>"
                + Versions.of(artifact)
                + "</version>"
                + classifier
                + "</dependency>\n");
      }
    }
    return lines + "</dependencies></dependencyManagement>";
  }
}
