package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Needs;

class ReduceCommandTest {
  private static final String SPRINGS = "reduce examples/springs.m ";
  private static final String DESCRIPTOR =
      "A = [-1 1; 1 -2]; E = [1 0; 0 0]; B = [1; 0]; C = [1 0];";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void everyFormOfTheOutputIsTheReducedModel(int order) throws Exception {
    StateSpace expected =
        ModelFile.read(Path.of("examples/springs.m")).truncated(order).matchingDcGain().system();
    String line = SPRINGS + "--match-dc --order " + order;
    Path plot = folder.resolve("response.svg");
    assertThat(lyap(line + " -o " + folder.resolve("small.mat") + " --plot " + plot).status())
        .isZero();
    Files.writeString(folder.resolve("piped.txt"), lyap(line).out());
    Files.writeString(folder.resolve("small.json"), lyap(line + " --json").out());
    for (String file : List.of("small.mat", "piped.txt", "small.json")) {
      StateSpace read = ModelFile.read(folder.resolve(file));
      assertThat(List.of(read.a(), read.b(), read.c(), read.d()))
          .containsExactly(expected.a(), expected.b(), expected.c(), expected.d());
    }
    assertThat(lyap(line + " --json").json().keySet())
        .contains("a", "b", "c", "d", "order", "errorBound", "hsv");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(plot.toFile())
                .getElementsByTagName("polyline")
                .getLength())
        .isEqualTo(4);
    assertThat(Files.readString(plot)).doesNotContain("NaN", "Infinity");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--order 10", "--tolerance 1e-3 --match-dc"})
  void theEnginesAgreeOnTheTransferFunction(String size) {
    Needs.engine(Engine.REFERENCE);
    JsonObject check =
        lyap("reduce " + Needs.shared("models/building.mat") + " --cross-check --json " + size)
            .json()
            .getAsJsonObject("crossCheck");
    assertThat(check.get("agree").getAsBoolean()).isTrue();
    assertThat(check.get("difference").getAsDouble()).isStrictlyBetween(0.0, 1e-9);
  }

  @Test
  void aFeedthroughThatNoOptionTakesIsNamed() {
    String model = "A = [-1 0; 0 -2]; B = [1; 1]; C = [1 1]; D = 3";
    assertThat(lyap(false, model, "reduce -A - -B - -C - --order 1").err())
        .contains("D may belong");
    assertThat(lyap(false, model, "hsv -A - -B - -C -").err()).isEmpty();
  }

  @Test
  void theOptionDGivesTheDirectTerm() {
    String model = "A = [-1 0; 0 -2]; B = [1; 1]; C = [1 1]; D = 3; G = 5; H = [1 2]";
    Invoked single = lyap(false, model, "reduce -A - -B - -C - -D - --order 1 --json");
    assertThat(single.json().get("d")).hasToString("[[3.0]]");
    assertThat(single.err()).doesNotContain("D may belong");
    assertThat(lyap(false, model, "reduce - -D -:G --order 1 --json").json().get("d"))
        .hasToString("[[5.0]]");
    assertThat(lyap(false, model, "reduce - -D -:H --order 1").err()).contains("D is 1x2");
    assertThat(lyap(false, "M = 1; D = 2; K = 3; B = 1; C = 1", "reduce - -D - --order 1").err())
        .contains("-D has no place in a second-order model");
  }

  @Test
  void algebraicStatesAndAdjustmentsAreReported() {
    Invoked values = lyap(false, DESCRIPTOR, "hsv - --json");
    assertThat(values.json().getAsJsonArray("hsv").get(0).getAsDouble())
        .isCloseTo(1, within(1e-15));
    assertThat(values.err()).contains("1 of the 2 states are algebraic");
    assertThat(lyap(false, DESCRIPTOR, "reduce - --order 2 --json").json().get("order").getAsInt())
        .isEqualTo(1);
    assertThat(lyap(false, "A = [1 0; 0 -1]; B = [1; 1]; C = [1 1]", "reduce - --order 0").err())
        .contains("unstable part");
  }

  @Test
  void aMarginSetsSlowPolesApart() {
    String leaky = "A = [-1e-9 0; 0 -1]; B = [1; 1]; C = [1 1]";
    assertThat(lyap(false, leaky, "hsv - --json").json().getAsJsonArray("hsv")).hasSize(2);
    Invoked values = lyap(false, leaky, "hsv - --margin 1e-6 --json");
    assertThat(values.json().getAsJsonArray("hsv")).hasSize(1);
    assertThat(values.json().getAsJsonArray("hsv").get(0).getAsDouble())
        .isCloseTo(0.5, within(1e-15));
    assertThat(values.err()).contains("1 of the 2 poles", "stable part");
    assertThat(lyap(false, leaky, "reduce - --order 0 --margin 1e-6").err())
        .contains("The order is 1, not 0");
    assertThat(lyap(false, leaky, "hsv - --margin -1").status()).isEqualTo(2);
  }

  @Test
  void aMissedToleranceIsReported() {
    String nothing =
        "A = [-3 -2 0 0; 1 0 0 0; 0 0 -3 -2; 0 0 1 0]; B = [1; 0; 1; 0]; C = [0 1 0 -1]";
    assertThat(lyap(false, nothing, "reduce - --tolerance 1e-100").err())
        .containsPattern("The tolerance 1.0E-100 (is not|may not be) met");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--json | --order",
        "--order 2 --tolerance 1 | mutually exclusive",
        "--order 7 | from 0 to 6",
        "--tolerance -1 | not negative",
        "--order 2 -o x.csv | .mat, .npz"
      })
  void badUsage(String options, String message) {
    Invoked run = lyap(SPRINGS + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
