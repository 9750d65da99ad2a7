package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Transfer;

/** Reductions of the benchmark models. {@code -Dlarge=true} adds those of order 1000 and more. */
@Tag("slow")
class ReducedModelsTest {
  static Stream<String> models() {
    String small =
        "models/building models/CDplayer models/heat-cont models/iss models/rail_371"
            + " physical-models/LF10 physical-models/cantilever_200 physical-models/convection_225"
            + " physical-models/line_100 physical-models/masses_100";
    String large =
        " models/rail_1357 physical-models/cantilever_1000 physical-models/convection_1024"
            + " physical-models/line_1000 physical-models/masses_1000";
    return Stream.of((small + (Boolean.getBoolean("large") ? large : "")).split(" "));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theErrorIsUnderTheBound(String name) throws IOException {
    StateSpace system = ModelFile.read(Needs.shared(name + ".mat"));
    double[] moduli =
        system.poles().stream()
            .mapToDouble(pole -> Math.hypot(pole.real(), pole.imaginary()))
            .sorted()
            .toArray();
    double ratio = 100 * moduli[moduli.length - 1] / moduli[0];
    double[] grid =
        DoubleStream.concat(
                IntStream.range(0, 600)
                    .mapToDouble(k -> moduli[0] / 10 * Math.pow(ratio, k / 599.0)),
                system.poles().stream().mapToDouble(Eigenvalue::imaginary).filter(peak -> peak > 0))
            .toArray();
    FrequencyResponse full = system.frequencyResponse(grid);
    double peak =
        IntStream.range(0, grid.length)
            .mapToDouble(k -> Transfer.norm(Transfer.of(full, k)))
            .max()
            .orElseThrow();
    FrequencyResponse nearby = withLastDigitsChanged(system).frequencyResponse(grid);
    double floor = 1e-12 * peak + 10 * gap(full, nearby, grid);
    for (int order : new int[] {2, 10, 30}) {
      Truncation plain = system.truncated(order);
      for (Truncation truncation : List.of(plain, plain.matchingDcGain())) {
        assertThat(truncation.system().poles()).allMatch(pole -> pole.real() < 0);
        assertThat(gap(full, truncation.system().frequencyResponse(grid), grid))
            .as("order %d", order)
            .isLessThan(truncation.errorBound() + floor);
      }
    }
  }

  private static double gap(FrequencyResponse one, FrequencyResponse other, double[] grid) {
    return IntStream.range(0, grid.length)
        .mapToDouble(k -> Transfer.norm(Transfer.of(one, k).minus(Transfer.of(other, k))))
        .max()
        .orElseThrow();
  }

  private static StateSpace withLastDigitsChanged(StateSpace system) {
    Random random = new Random(1);
    double[] a = system.a().toColumnMajor();
    Arrays.setAll(
        a, k -> a[k] == 0 ? 0 : random.nextBoolean() ? Math.nextUp(a[k]) : Math.nextDown(a[k]));
    int n = system.a().rows();
    return StateSpace.continuous(Matrix.ofColumnMajor(n, n, a), system.b(), system.c())
        .withE(system.e());
  }

  /** The value is from residuals in 80-bit arithmetic. The Schur form alone is off by 1e-4. */
  @Test
  void theFirstResonanceOfAStiffBeam() throws IOException {
    StateSpace beam = ModelFile.read(Needs.shared("physical-models/cantilever_200.mat"));
    assertThat(beam.frequencyResponse(52.39195636894032).magnitude(0).get(0, 0))
        .isCloseTo(7.631127426302256, within(5e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"building", "CDplayer", "heat-cont", "iss"})
  void publishedMagnitudes(String name) throws IOException {
    Path path = Needs.shared("models/" + name + ".mat");
    Matrix published = MatrixFile.read(path).matrix("mag");
    FrequencyResponse response =
        ModelFile.read(path).frequencyResponse(MatrixFile.read(path).matrix("w").toColumnMajor());
    double peak = Dense.of(published).elementMaxAbs();
    for (int k = 0; k < published.rows(); k++) {
      double[] found = response.magnitude(k).toColumnMajor();
      for (int j = 0; j < found.length; j++) {
        assertThat(found[j])
            .isCloseTo(published.get(k, j), within(1e-6 * published.get(k, j) + 1e-13 * peak));
      }
    }
  }
}
