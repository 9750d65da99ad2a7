package org.lyapunov4j.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.SparseMatrix;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Grid;
import org.lyapunov4j.testing.Needs;

/** Where the low-rank route does not work, it says why. */
class SparseRefusalsTest {
  private static final Grid FLOW = Grid.flow(15, 2, 10, 1);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "models/CDplayer",
        "models/iss",
        "models/beam",
        "physical-models/cantilever_200",
        "physical-models/cantilever_1000",
        "physical-models/line_100",
        "physical-models/line_1000",
        "physical-models/masses_100",
        "physical-models/masses_1000",
        "physical-models/rod_280"
      })
  void aLightlyDampedModelIsSeenEarly(String name) throws IOException {
    assertSeenEarly(ModelFile.readSparse(Needs.shared(name + ".mat")));
  }

  /** Other units round the entries, which gives a stiff model quite other shifts. */
  @Test
  void soItIsWhateverTheRounding() throws IOException {
    Grid rod = Grid.of(ModelFile.read(Needs.shared("physical-models/rod_280.mat")));
    for (int seed = 0; seed < 12; seed++) {
      assertSeenEarly(rod.inUnits(new Random(seed), 1, false).sparse());
    }
  }

  private static void assertSeenEarly(SparseStateSpace given) {
    AtomicInteger steps = new AtomicInteger();
    SparseStateSpace model = given.withProgress(residual -> steps.incrementAndGet());
    assertThatExceptionOfType(ConvergenceException.class)
        .isThrownBy(model::hankelSingularValues)
        .withMessageContainingAll("lightly damped", "dense StateSpace");
    assertThat(steps.get()).isLessThanOrEqualTo(48);
  }

  @Test
  void thePoleThatIsBlamedIsOneOfTheModel() throws IOException {
    Path file = Needs.shared("models/iss.mat");
    assertThatExceptionOfType(ConvergenceException.class)
        .isThrownBy(ModelFile.readSparse(file)::h2Norm)
        .satisfies(
            refusal ->
                assertThat(ModelFile.read(file).poles())
                    .anySatisfy(
                        pole -> assertThat(refusal).hasMessageContaining("pole " + pole + " ")));
  }

  @ParameterizedTest
  @CsvSource({"60, 0", "200, 0", "1500, 0", "60, 0.001"})
  void anUnstablePoleIsNamed(double shift, double step) {
    Grid grid = step > 0 ? FLOW.shifted(shift).stepped(step) : FLOW.shifted(shift);
    assertThat(grid.sparse().isProvedStable()).isFalse();
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(grid.sparse()::hankelSingularValues)
        .satisfies(
            refusal -> {
              assertThat(refusal.eigenvalue().real()).isGreaterThan(step > 0 ? 1 : 0);
              assertThat(grid.dense().poles())
                  .anySatisfy(
                      pole ->
                          assertThat(pole.real())
                              .isCloseTo(refusal.eigenvalue().real(), withinPercentage(1e-4)));
            });
  }

  @Test
  void anUnstablePoleThatNoPortTouchesLeavesStabilityUnproved() {
    SparseMatrix a =
        SparseMatrix.ofEntries(2, 2, new int[] {0, 1}, new int[] {0, 1}, new double[] {-2, 1});
    SparseStateSpace system =
        SparseStateSpace.continuous(a, Dense.matrix("1; 0"), Dense.matrix("1 0"));
    assertThat(system.hankelSingularValues()).containsExactly(new double[] {0.25}, within(1e-15));
    assertThat(system.isProvedStable()).isFalse();
  }

  @Test
  void aSingularEAndAnIntegratorAreToldApart() {
    List<Grid.Entry> insulated = new ArrayList<>();
    for (int k = 1; k < FLOW.order(); k++) {
      double weight = 1 + 1.0 / k;
      insulated.addAll(
          List.of(
              new Grid.Entry(k, k, weight),
              new Grid.Entry(k - 1, k - 1, weight),
              new Grid.Entry(k, k - 1, -weight),
              new Grid.Entry(k - 1, k, -weight)));
    }
    SparseStateSpace singular = FLOW.sparse().withE(FLOW.matrix(insulated));
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(singular::h2Norm)
        .withMessageContaining("E is singular");
    assertThat(singular.frequencyResponse(3).real(0).get(0, 0))
        .isCloseTo(
            FLOW.dense()
                .withE(FLOW.matrix(insulated).times(Matrix.identity(225)))
                .frequencyResponse(3)
                .real(0)
                .get(0, 0),
            withinPercentage(1e-9));
    SparseStateSpace free =
        SparseStateSpace.continuous(
            FLOW.matrix(
                insulated.stream()
                    .map(x -> new Grid.Entry(x.row(), x.column(), -x.value()))
                    .toList()),
            FLOW.b(),
            FLOW.c());
    assertThatExceptionOfType(UnstableException.class)
        .isThrownBy(free::h2Norm)
        .withMessageContaining("pole 0.0 ");
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> free.frequencyResponse(0));
  }

  @Test
  void badIndicesAndShapesAreNamed() {
    int[] two = {0, 1};
    double[] values = {1, 2};
    SparseMatrix a = FLOW.matrix(FLOW.a());
    refused(
        "i has 1 at the position 1, but must be from 0 to 0",
        () -> SparseMatrix.ofEntries(1, 2, two, two, values));
    refused("j has -1", () -> SparseMatrix.ofEntries(2, 2, two, new int[] {0, -1}, values));
    refused("j has 1 entries", () -> SparseMatrix.ofEntries(2, 2, two, new int[1], values));
    refused("values is null", () -> SparseMatrix.ofEntries(2, 2, two, two, null));
    refused("2000000", () -> SparseMatrix.ofEntries(2_000_001, 2, two, two, values));
    refused(
        "must rise",
        () -> SparseMatrix.ofCompressedColumns(2, 2, new int[] {0, 2, 1}, two, values));
    refused("starts has 2 entries", () -> SparseMatrix.ofCompressedColumns(2, 2, two, two, values));
    refused(
        "square",
        () ->
            SparseStateSpace.continuous(
                SparseMatrix.ofEntries(2, 3, two, two, values), FLOW.b(), FLOW.c()));
    refused("B is 1x225", () -> SparseStateSpace.continuous(a, FLOW.c(), FLOW.c()));
    refused("E is 2x2", () -> FLOW.sparse().withE(SparseMatrix.ofEntries(2, 2, two, two, values)));
    refused(
        "NaN in row 2, column 2",
        () ->
            FLOW.sparse()
                .withE(SparseMatrix.ofEntries(225, 225, two, two, new double[] {1, Double.NaN})));
    refused("order", () -> FLOW.sparse().truncated(226));
  }

  @Test
  void repeatedEntriesAddUpInBothForms() {
    Matrix sum = Dense.matrix("0 4; 4 0; 0 2");
    Matrix one = Matrix.identity(2);
    double[] values = {4, 2, 1, 3};
    assertThat(
            SparseMatrix.ofEntries(3, 2, new int[] {1, 2, 0, 0}, new int[] {0, 1, 1, 1}, values)
                .times(one))
        .isEqualTo(sum);
    assertThat(
            SparseMatrix.ofCompressedColumns(
                    3, 2, new int[] {0, 1, 4}, new int[] {1, 2, 0, 0}, values)
                .times(one))
        .isEqualTo(sum);
  }

  private static void refused(String cause, ThrowingCallable call) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(call)
        .withMessageContaining(cause);
  }
}
