package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.files.Text;

/** Needs Octave, and runs only with a number of scripts, as in {@code -Dscripts=20000}. */
@EnabledIfSystemProperty(named = "scripts", matches = "\\d+")
class ScriptsAgainstOctaveTest {
  /** Prints a line for each script: the shape and the entries of its X, or nothing. */
  private static final String DRIVER =
      """
      1;
      function X = result(file_to_run)
        source(file_to_run);
      end
      out = fopen('results.txt', 'w');
      for k = 0:COUNT - 1
        try
          X = result(sprintf('s%d.m', k));
          if isnumeric(X) && isreal(X)
            fprintf(out, '%.17g ', [size(X), full(X(:))']);
          end
        end
        fprintf(out, '\\n');
      end
      fclose(out);
      """;

  @TempDir Path folder;

  @Test
  void aScriptGivesTheSameMatrixOrIsRefused() throws Exception {
    int count = Integer.getInteger("scripts");
    for (int seed = 0; seed < count; seed++) {
      Files.writeString(script(seed), RandomScript.draw(seed));
    }
    List<String> results = runOctave(count);
    Map<String, Integer> tally = new TreeMap<>();
    List<String> faults = new ArrayList<>();
    for (int seed = 0; seed < count; seed++) {
      Matrix theirs = parse(results.get(seed));
      Matrix ours = read(script(seed));
      boolean differs = ours != null && theirs != null && !agree(ours, theirs);
      String verdict =
          (ours == null ? "refused" : differs ? "DIFFERENT" : "read")
              + (theirs == null ? ", no result in Octave" : "");
      tally.merge(verdict, 1, Integer::sum);
      if (differs) {
        faults.add(RandomScript.draw(seed) + ours + " for " + theirs + "\n");
      }
    }
    System.out.println(tally);
    assertThat(faults).isEmpty();
    assertThat(tally.get("read")).isGreaterThan(2 * tally.get("refused"));
  }

  private Path script(int seed) {
    return folder.resolve("s" + seed + ".m");
  }

  private List<String> runOctave(int count) throws Exception {
    Files.writeString(folder.resolve("driver.m"), DRIVER.replace("COUNT", "" + count));
    Process octave =
        new ProcessBuilder("octave-cli", "--norc", "--quiet", "driver.m")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    octave.getOutputStream().close();
    try {
      assertThat(octave.waitFor(60 + count / 20, TimeUnit.SECONDS)).isTrue();
    } finally {
      octave.destroyForcibly();
    }
    List<String> results = Files.readAllLines(folder.resolve("results.txt"));
    assertThat(results).hasSize(count);
    return results;
  }

  private static Matrix parse(String line) {
    if (line.isBlank()) {
      return null;
    }
    double[] all =
        Stream.of(line.strip().split(" "))
            .mapToDouble(word -> Text.number(word).orElseThrow())
            .toArray();
    return Matrix.ofColumnMajor((int) all[0], (int) all[1], Arrays.copyOfRange(all, 2, all.length));
  }

  private static Matrix read(Path script) throws IOException {
    try {
      return MatrixFile.read(script).matrix("X");
    } catch (MatrixFileException refusal) {
      return null;
    }
  }

  /** The elementary functions of the two may differ in their last bits. */
  private static boolean agree(Matrix ours, Matrix theirs) {
    double[] x = ours.toColumnMajor();
    double[] y = theirs.toColumnMajor();
    return Shape.of(ours).equals(Shape.of(theirs))
        && IntStream.range(0, x.length)
            .allMatch(
                k ->
                    Double.compare(x[k], y[k]) == 0
                        || Math.abs(x[k] - y[k]) <= 1e-11 * Math.max(1, Math.abs(y[k])));
  }
}
