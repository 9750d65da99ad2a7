package org.lyapunov4j.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.LowRankFactor;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Grid;
import org.lyapunov4j.testing.Needs;

/** The low-rank route against the dense one and against known values. */
class LowRankTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "models/rail_371",
        "models/heat-cont",
        "models/building",
        "physical-models/convection_225",
        "physical-models/convection_1024",
        "physical-models/membrane_280",
        "physical-models/LF10"
      })
  void sharedModelsAgreeInAnyUnits(String name) throws IOException {
    StateSpace dense = ModelFile.read(Needs.shared(name + ".mat"));
    assertAgree(ModelFile.readSparse(Needs.shared(name + ".mat")), dense);
    assertAgree(Grid.of(dense).inUnits(new Random(1), 20, true).sparse(), dense);
    assertAgree(Grid.of(dense).inUnits(new Random(2), 20, false).sparse(), dense);
  }

  @ParameterizedTest
  @CsvSource({"rail_1357, 0.19053322, 0.0346464", "rail_5177, 0.18881717, 0.03409605"})
  void theLargeRailsHaveTheirPublishedValues(String name, double first, double second)
      throws IOException {
    SparseStateSpace rail = ModelFile.readSparse(Needs.shared("models/" + name + ".mat"));
    assertThat(rail.isProvedStable()).isTrue();
    assertThat(rail.hankelSingularValues()).startsWith(new double[] {first, second}, within(1e-8));
    assertThat(rail.controllabilityFactor().z().columns()).isLessThan(450);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "10, 0", "300, 0", "0, 0.001", "10, 0.0002", "100, 0.05"})
  void flowsAgreeInBothKindsOfTime(double speed, double step) {
    Grid flow = Grid.flow(14, 2, speed, 5);
    Grid grid = step > 0 ? flow.stepped(step) : flow;
    Matrix d = Dense.matrix(Dense.identity(5).scale(step));
    assertAgree(grid.sparse().withD(d), grid.dense().withD(d));
    assertAgree(grid.inUnits(new Random(3), 20, true).sparse().withD(d), grid.dense().withD(d));
  }

  /**
   * Its Gramian is known from its modes, and its factors are tall enough for the supernodal method.
   */
  @Test
  void heatInACubeHasItsKnownH2Norm() {
    int side = 13;
    Grid cube = Grid.flow(side, 3, 0, 1);
    double[] waves = {1, 4, 9};
    double[] b = new double[cube.order()];
    for (double wave : waves) {
      DoubleUnaryOperator mode =
          place ->
              Math.sqrt(2.0 / (side + 1)) * Math.sin(Math.PI * wave * (place + 1) / (side + 1));
      Arrays.setAll(
          b,
          k ->
              b[k]
                  + mode.applyAsDouble(k % side)
                      * mode.applyAsDouble(k / side % side)
                      * mode.applyAsDouble(Math.floorDiv(k, side * side)));
    }
    double[] rates =
        Arrays.stream(waves)
            .map(wave -> 12 * Math.pow((side + 1) * Math.sin(Math.PI * wave / (2 * side + 2)), 2))
            .toArray();
    double square =
        Arrays.stream(rates)
            .flatMap(one -> Arrays.stream(rates).map(other -> 1 / (one + other)))
            .sum();
    Matrix input = Matrix.ofColumnMajor(b.length, 1, b);
    SparseStateSpace system =
        SparseStateSpace.continuous(cube.matrix(cube.a()), input, input.transposed());
    assertThat(system.isProvedStable()).isTrue();
    assertThat(system.h2Norm()).isCloseTo(Math.sqrt(square), withinPercentage(1e-9));
    assertThat(cube.shifted(1.001 * rates[0]).sparse().isProvedStable()).isFalse();
    assertThat(cube.shifted(0.999 * rates[0]).sparse().isProvedStable()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void theFactorsGiveTheGramians(double step) {
    Grid flow = Grid.flow(12, 2, 20, 2);
    Grid grid = step > 0 ? flow.stepped(step) : flow;
    SparseStateSpace sparse = grid.sparse();
    assertIsFactorOf(sparse.controllabilityFactor(), grid.dense().controllabilityFactor().x());
    assertIsFactorOf(sparse.observabilityFactor(), grid.dense().observabilityFactor().x());
  }

  private static void assertIsFactorOf(LowRankFactor factor, Matrix gramian) {
    assertThat(Dense.of(factor.z().times(factor.z().transposed()).minus(gramian)).normF())
        .isLessThan(1e-10 * Dense.of(gramian).normF());
    assertThat(factor.residual()).isStrictlyBetween(0.0, 1e-12);
    assertThat(factor.z().columns()).isLessThan(gramian.rows() / 2);
  }

  @Test
  void truncationsAreThoseOfTheFullModel() {
    Grid grid = Grid.flow(12, 2, 20, 2).stepped(0.001).inUnits(new Random(4), 20, true);
    SparseStateSpace sparse = grid.sparse();
    double tolerance = 1e-6 * sparse.hankelSingularValues()[0];
    Truncation within = sparse.truncatedWithin(tolerance);
    assertThat(within.order()).isEqualTo(grid.dense().truncatedWithin(tolerance).order());
    assertThat(within.peakError()).isLessThan(within.errorBound()).isLessThan(tolerance);
    Matrix projected =
        within.leftProjection().times(grid.matrix(grid.a()).times(within.rightProjection()));
    assertThat(Dense.of(projected.minus(within.system().a())).normF()).isLessThan(1e-9);
    Matrix atRest = sparse.frequencyResponse(0).real(0);
    assertThat(
            Dense.of(
                    sparse
                        .truncated(2)
                        .matchingDcGain()
                        .system()
                        .frequencyResponse(0)
                        .real(0)
                        .minus(atRest))
                .normF())
        .isLessThan(1e-10 * Dense.of(atRest).normF());
    assertThat(sparse.truncatedWithin(0).adjustment())
        .hasValueSatisfying(text -> assertThat(text).contains("is not met"));
    assertThat(sparse.truncated(100).adjustment())
        .hasValueSatisfying(text -> assertThat(text).contains("not 100"));
  }

  @Test
  void aSystemWithoutAPathHasNoValues() {
    Grid grid = Grid.flow(5, 2, 1, 1);
    SparseStateSpace system =
        SparseStateSpace.continuous(
            grid.matrix(grid.a()), Matrix.ofColumnMajor(25, 1, new double[25]), grid.c());
    assertThat(system.hankelSingularValues()).isEmpty();
    assertThat(system.h2Norm()).isZero();
    assertThat(system.peakGain().value()).isZero();
    assertThat(system.truncated(3).order()).isZero();
    assertThat(system.observabilityFactor().residual()).isLessThan(1e-12);
  }

  @Test
  void concurrentCallersOnSmallStacksGetOneResult() throws Exception {
    Grid grid = Grid.flow(40, 2, 200, 1);
    SparseStateSpace shared = grid.sparse();
    List<FutureTask<double[]>> tasks =
        Stream.of(shared, shared, grid.sparse(), grid.sparse())
            .map(system -> new FutureTask<>(system::hankelSingularValues))
            .toList();
    tasks.forEach(task -> new Thread(null, task, "caller", 512 << 10).start());
    for (FutureTask<double[]> task : tasks) {
      assertThat(task.get()).isNotEmpty().isEqualTo(shared.hankelSingularValues());
    }
  }

  private static void assertAgree(SparseStateSpace sparse, StateSpace dense) {
    double[] exact = dense.hankelSingularValues();
    double tolerance = 1e-10 * exact[0];
    assertThat(Arrays.copyOf(sparse.hankelSingularValues(), exact.length))
        .containsExactly(exact, within(tolerance));
    assertThat(sparse.h2Norm()).isCloseTo(dense.h2Norm(), withinPercentage(1e-8));
    assertThat(sparse.peakGain().value())
        .isCloseTo(dense.peakGain().value(), withinPercentage(1e-6));
    Truncation ours = sparse.truncated(4);
    Truncation theirs = dense.truncated(4);
    assertThat(ours.errorBound())
        .isCloseTo(theirs.errorBound(), within(10 * tolerance))
        .isGreaterThan(ours.peakError());
    assertThat(ours.peakError()).isCloseTo(theirs.peakError(), withinPercentage(0.1));
    double frequency = theirs.peakErrorFrequency() < 1e300 ? theirs.peakErrorFrequency() + 1e-3 : 1;
    assertThat(sparse.frequencyResponse(frequency).imaginary(0).toColumnMajor())
        .containsExactly(
            dense.frequencyResponse(frequency).imaginary(0).toColumnMajor(), within(tolerance));
  }
}
