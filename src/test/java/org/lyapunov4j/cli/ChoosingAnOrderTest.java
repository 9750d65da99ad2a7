package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lyapunov4j.Engine;
import org.lyapunov4j.testing.Needs;

/** The table of {@code hsv}, the peak error of {@code reduce}, and {@code norm}. */
class ChoosingAnOrderTest {
  /** {@code 1 / (s - 1) + 1 / (s + 2)} */
  private static final String UNSTABLE = "A = [1 0; 0 -2]; B = [1; 1]; C = [1 1]";

  @TempDir Path folder;

  private static List<String[]> rows(Invoked run) {
    return run.out()
        .lines()
        .filter(line -> line.matches(" *\\d+ .*"))
        .map(line -> line.strip().split(" +"))
        .toList();
  }

  @Test
  void aTerminalGetsTheBoundThatReduceWouldGiveForEachOrder() {
    Invoked run = lyap(true, "hsv examples/springs.m");
    assertThat(run.out()).containsPattern("order +value +error bound");
    assertThat(rows(run))
        .hasSize(6)
        .allSatisfy(
            row -> {
              JsonObject reduced =
                  lyap("reduce examples/springs.m --json --order " + row[0]).json();
              double bound = reduced.get("errorBound").getAsDouble();
              assertThat(Double.parseDouble(row[1]))
                  .isCloseTo(
                      reduced.getAsJsonArray("hsv").get(Integer.parseInt(row[0]) - 1).getAsDouble(),
                      withinPercentage(0.01));
              assertThat(Double.parseDouble(row[2])).isCloseTo(bound, within(0.01 * bound));
            });
  }

  @Test
  void theTableEndsWhereTheValuesStopMattering() {
    assertThat(rows(lyap(true, "hsv " + Needs.shared("models/heat-cont.mat"))))
        .hasSizeBetween(6, 10);
    List<String[]> rows = rows(lyap(true, "hsv " + Needs.shared("models/iss.mat")));
    assertThat(rows).hasSizeBetween(40, 62);
    assertThat(Double.parseDouble(rows.get(rows.size() - 1)[2])).isLessThan(1e-7);
  }

  @Test
  void anUnstableModelGetsTheValuesOfItsStablePart() {
    Invoked run = lyap(true, UNSTABLE, "hsv -");
    assertThat(run.err()).contains("1 of the 2 poles are not stable");
    assertThat(run.out()).contains("stable part", "1 unstable state");
    assertThat(rows(run)).singleElement().isEqualTo(new String[] {"2", "2.5000e-01", "0.00e+00"});
    JsonObject json = lyap(false, UNSTABLE, "hsv - --json").json();
    assertThat(List.of(json.get("unstableOrder").getAsInt(), json.get("dt").getAsInt()))
        .containsExactly(1, 0);
  }

  @Test
  void reduceGivesThePeakErrorAndTheUnstableOrder() {
    assertThat(lyap(false, UNSTABLE, "reduce - --order 1").out())
        .contains("error bound 5.0000e-01, peak error 5.00e-01, 1 unstable state kept");
    JsonObject json = lyap(false, UNSTABLE, "reduce - --order 1 --json").json();
    assertThat(json.get("peakError").getAsDouble()).isCloseTo(0.5, within(1e-14));
    assertThat(json.get("unstableOrder").getAsInt()).isOne();
  }

  @Test
  void normGivesBothNormsAndNullForInfinity() {
    String lag = "A = -2; B = 4; C = 1";
    JsonObject json = lyap(false, lag, "norm - --json").json();
    assertThat(json.get("stable").getAsBoolean()).isTrue();
    assertThat(List.of("h2", "peakGain", "peakFrequency"))
        .map(key -> json.get(key).getAsDouble())
        .containsExactly(2.0, 2.0, 0.0);
    assertThat(lyap(false, lag + "; G = -5", "norm - -D -:G --json").out())
        .contains("\"h2\": null, \"peakGain\": 5.0, \"peakFrequency\": null");
    assertThat(lyap(false, "A = 0; B = 1; C = 1", "norm - --json").out())
        .contains("\"stable\": false, \"h2\": null, \"peakGain\": null, \"peakFrequency\": 0.0");
    assertThat(lyap(true, UNSTABLE, "norm -").out())
        .contains("the H-infinity norm is infinite", "continuous time");
  }

  @Test
  void theNormOfADifferenceIsThePeakErrorOnEitherEngine() {
    Needs.engine(Engine.REFERENCE);
    Path small = folder.resolve("small.mat");
    double error =
        lyap("reduce examples/springs.m --order 2 --json -o " + small)
            .json()
            .get("peakError")
            .getAsDouble();
    JsonObject json = lyap("norm examples/springs.m --cross-check --json --minus " + small).json();
    assertThat(json.get("peakGain").getAsDouble()).isCloseTo(error, withinPercentage(0.1));
    assertThat(json.getAsJsonObject("crossCheck").get("agree").getAsBoolean()).isTrue();
    Invoked mismatch =
        lyap(false, "A = 0.5; B = 1; C = 1; Ts = 0.1", "norm examples/springs.m --minus -");
    assertThat(mismatch.status()).isEqualTo(Lyap.BAD_INPUT);
    assertThat(mismatch.err()).contains("--minus is in discrete time");
  }

  @Test
  void noMessageAdvisesAJavaCall() {
    assertThat(lyap(false, "A = [-1 0; 0 -2]; C = [1 2; 3 4]", "solve -A - -C -").err())
        .contains("use lyap sylvester")
        .doesNotContain("class");
    String indexTwo = "A = [1 0; 0 1]; E = [0 1; 0 0]; B = [0; 1]; C = [1 0]";
    for (String line : List.of("hsv -", "reduce - --order 1", "norm -")) {
      assertThat(lyap(false, indexTwo, line).err()).contains("index 2").doesNotContain("()");
    }
  }

  @Test
  void theResponsePlotIsLabelled() throws IOException {
    Path plot = folder.resolve("response.svg");
    lyap(
        false,
        "A = [0.5 0.3; -0.3 0.5]; B = [1; 0]; C = [1 1]; Ts = 0.1",
        "reduce - --order 1 --plot " + plot);
    assertThat(Files.readString(plot))
        .contains("gain (largest singular value)", "peak error", "Nyquist frequency, 31.42");
  }
}
