package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;

/**
 * The SLICOT model reduction benchmarks (Chahlaoui and Van Dooren) and the Oberwolfach rail (Benner
 * and Saak).
 */
@Tag("threaded")
class ModelsTest {
  @ParameterizedTest
  @ValueSource(strings = {"building", "CDplayer", "heat-cont", "iss"})
  void publishedHankelSingularValues(String name) throws IOException {
    MatrixFile model = MatrixFile.read(Needs.shared("models/" + name + ".mat"));
    StateSpace system =
        StateSpace.continuous(model.matrix("A"), model.matrix("B"), model.matrix("C"));
    double[] published =
        Arrays.stream(model.matrix("hsv").toColumnMajor())
            .map(value -> -value)
            .sorted()
            .map(value -> -value)
            .toArray();
    double[] values = system.hankelSingularValues();
    for (int k = 0; k < values.length && published[k] > 1e-8 * published[0]; k++) {
      assertThat(values[k]).as("value %d", k + 1).isCloseTo(published[k], withinPercentage(1e-4));
    }
    assertThat(
            new Kind(false, false, true)
                .problem(Dense.of(model.matrix("A")), null)
                .factorResidual(
                    Dense.of(model.matrix("B")), Dense.of(system.controllabilityFactor().u())))
        .isLessThan(1e-14);
    assertThat(
            new Kind(false, false, false)
                .problem(Dense.of(model.matrix("A")), null)
                .factorResidual(
                    Dense.of(model.matrix("C")), Dense.of(system.observabilityFactor().u())))
        .isLessThan(1e-14);
  }

  @ParameterizedTest
  @CsvSource({"rail_371, 0.19405476, 0.03627469", "rail_1357, 0.19053322, 0.0346464"})
  void rail(String name, double first, double second) throws IOException {
    MatrixFile model = MatrixFile.read(Needs.shared("models/" + name + ".mat"));
    StateSpace system =
        StateSpace.continuous(model.matrix("A"), model.matrix("B"), model.matrix("C"))
            .withE(model.matrix("E"));
    assertThat(system.hankelSingularValues()[0]).isCloseTo(first, within(1e-8));
    assertThat(system.hankelSingularValues()[1]).isCloseTo(second, within(1e-8));
    assertThat(system.controllabilityFactor().residual()).isLessThan(1e-14);
    assertThat(system.observabilityFactor().residual()).isLessThan(1e-14);
  }
}
