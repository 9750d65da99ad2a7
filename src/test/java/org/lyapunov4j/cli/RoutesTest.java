package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Grid;
import org.lyapunov4j.testing.Needs;

/** The command chooses between the dense and the low-rank route, and says which ran. */
class RoutesTest {
  @TempDir Path folder;

  private String written(Grid grid) throws IOException {
    return grid.writeTo(folder.resolve("model")).toString();
  }

  private static String route(String line) {
    Invoked run = lyap(line + " --json");
    assertThat(run.status()).as(run.err()).isZero();
    return run.json().get("route").getAsString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hsv", "hsv --estimate", "reduce --order 3 --match-dc", "norm"})
  void bothRoutesHaveTheSameKeysAndAgreeWithTheReference(String command) throws IOException {
    Needs.engine(Engine.REFERENCE);
    String line = command + " " + written(Grid.flow(10, 2, 10, 2)) + " --json --cross-check";
    JsonObject dense = lyap(line).json();
    Invoked run = lyap(line + " --low-rank");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.json().keySet()).isEqualTo(dense.keySet());
    assertThat(dense.get("route").getAsString()).isEqualTo("dense");
    assertThat(run.json().get("route").getAsString()).isEqualTo("low-rank");
    assertThat(run.json().getAsJsonObject("crossCheck").get("agree").getAsBoolean()).isTrue();
  }

  @Test
  void aLargeProvedModelTakesTheLowRankRouteByItself() throws IOException {
    String model = written(Grid.flow(32, 2, 0, 1));
    Path small = folder.resolve("small.mat");
    Path plot = folder.resolve("plot.svg");
    assertThat(lyap("hsv " + model + " --json").json().getAsJsonArray("hsv")).hasSize(1024);
    assertThat(lyap("hsv " + model).out()).contains("# low-rank route", "given as zeros");
    JsonObject reduced =
        lyap("reduce " + model + " --order 3 --json -o " + small + " --plot " + plot).json();
    assertThat(reduced.get("route").getAsString()).isEqualTo("low-rank");
    assertThat(plot).content().contains("from order 1024 to 3");
    JsonObject difference =
        lyap("norm " + model + " --minus " + small + " --low-rank --json").json();
    assertThat(difference.get("peakGain").getAsDouble())
        .isCloseTo(reduced.get("peakError").getAsDouble(), withinPercentage(0.1));
    assertThat(route("reduce " + model + " --tolerance 1e-20"))
        .as("a request that is out of reach")
        .isEqualTo("dense");
  }

  @Test
  void aLightlyDampedModelGoesDenseUnlessThatIsRuledOut() throws IOException {
    List<Grid.Entry> a = new ArrayList<>();
    for (int k = 0; k < 1000; k++) {
      a.addAll(
          List.of(new Grid.Entry(k, k, -0.01), new Grid.Entry(k, k ^ 1, k % 2 == 0 ? k + 1 : -k)));
    }
    Matrix ones =
        Matrix.ofColumnMajor(1000, 1, DoubleStream.generate(() -> 1).limit(1000).toArray());
    String model = written(new Grid(1000, a, List.of(), ones, ones.transposed(), 0));
    assertThat(route("hsv " + model)).isEqualTo("dense");
    Invoked demanded = lyap("hsv " + model + " --low-rank");
    assertThat(demanded.status()).isEqualTo(1);
    assertThat(demanded.err()).contains("lightly damped", "Give --dense");
  }

  @Test
  void aModelThatIsTooLargeToBeDenseNeedsNoProof() throws IOException {
    List<Grid.Entry> a = new ArrayList<>(List.of(new Grid.Entry(1, 0, 100)));
    IntStream.range(0, 100_000).forEach(k -> a.add(new Grid.Entry(k, k, k < 99_999 ? -1 : 3)));
    double[] first = new double[100_000];
    first[0] = 1;
    Matrix b = Matrix.ofColumnMajor(first.length, 1, first);
    String model = written(new Grid(first.length, a, List.of(), b, b.transposed(), 0));
    Invoked run = lyap("hsv " + model + " --json");
    assertThat(run.json().getAsJsonArray("hsv").get(0).getAsDouble()).isCloseTo(0.5, within(1e-14));
    assertThat(run.err()).contains("has not been proved stable");
    assertThat(lyap("hsv " + model + " --cross-check").err()).contains("needs the dense reference");
    assertThat(lyap("hsv " + model + " --dense").err()).contains("20000");
    assertThat(MatrixFile.read(Path.of(model, "A.mtx")).sparseMatrix().get(1, 0)).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--dense", "--margin 1", "--engine reference"})
  void whatNeedsDenseMatricesContradictsLowRank(String option) throws IOException {
    Invoked run = lyap("hsv " + written(Grid.flow(3, 2, 0, 1)) + " --low-rank " + option);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--low-rank contradicts --");
  }

  @ParameterizedTest
  @ValueSource(strings = {"B.mtx --transpose", "C.mtx"})
  void factorGivesAThinZ(String right) throws IOException {
    Needs.engine(Engine.REFERENCE);
    String model = written(Grid.flow(10, 2, 10, 1).stepped(0.001));
    Invoked run =
        lyap(
            "factor --low-rank --discrete --json --cross-check -A %1$s/A.mtx -E %1$s/E.mtx -B %1$s/%2$s"
                .formatted(model, right));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json().getAsJsonArray("z")).hasSize(100);
    assertThat(run.json().getAsJsonArray("z").get(0).getAsJsonArray()).hasSizeBetween(5, 50);
    assertThat(run.json().getAsJsonObject("crossCheck").get("difference").getAsDouble())
        .isLessThan(1e-10);
  }
}
