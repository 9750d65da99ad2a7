package org.lyapunov4j.cli.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.testing.Dense;

class ReportTest {
  private static final SolvedResult.Asked NOTHING = new SolvedResult.Asked(false, false, null);

  @Test
  void anyFailureOfOneEngineAloneIsADisagreement() {
    for (LyapunovException failure :
        List.of(new ConvergenceException("No.", 0), new OverflowException("No."))) {
      for (Engine failing : Engine.values()) {
        Function<Engine, SolvedResult> job =
            engine -> {
              if (engine == failing) {
                throw failure;
              }
              return new MatrixResult(
                  Lyapunov.continuous(matrix("-1")).solve(matrix("1")), NOTHING);
            };
        assertThatExceptionOfType(EnginesDisagreeException.class)
            .isThrownBy(() -> crossCheck(job))
            .withMessageContainingAll(
                "[" + Report.name(failing) + "] No.", "] Solved, with the residual");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-1 0; 0 -2, 1e-11, 1e-11, true",
    "-1 0; 0 -2, 1e-6, 1e-6, false",
    "-1 0; 0 -1e-12, 1e-6, 1e-6, true",
    "-1 0; 0 -1e-15, 2e-4, 2e-4, false",
    "-1 0; 0 -1e-12, 2e-4, 0, false"
  })
  void aDifferenceIsWeighedAgainstTheConditionUpToALimit(
      String a, double first, double second, boolean agrees) {
    Solution right = Lyapunov.continuous(matrix(a)).solve(Matrix.identity(2));
    Matrix x = matrix(Dense.of(right.x()).mult(SimpleMatrix.diag(1 + first, 1 + second)));
    SolvedResult off =
        new SolvedResult(
            x, new SolvedResult.Figures(right::residual, right::error, right::accuracy), NOTHING) {
          @Override
          public Json json() {
            return new Json();
          }

          @Override
          void printBody(TextOutput text) {
            text.printCorner(Entries.of(x));
          }
        };
    assertThat(
            crossCheck(engine -> engine == Engine.FAST ? new MatrixResult(right, NOTHING) : off)
                .disagreement()
                .isEmpty())
        .isEqualTo(agrees);
  }

  @Test
  void jsonHasNoWordForWhatIsNotFinite() throws IOException {
    StringWriter text = new StringWriter();
    new Json()
        .with("a\"", new double[] {1, Double.NaN})
        .with("b", new Json().with("c", Double.POSITIVE_INFINITY))
        .write(new PrintWriter(text));
    assertThat(text).hasToString("{\"a\\\"\": [1.0, null], \"b\": {\"c\": null}}");
  }

  private static Report<SolvedResult> crossCheck(Function<Engine, SolvedResult> job) {
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    Interpretation plain = new Interpretation(TimeDomain.Choice.CONTINUOUS.alone(""), false);
    try (Progress progress = new Progress(new Streams(nowhere, false, nowhere, false))) {
      return Report.crossChecked(new Report.Problem<>(job, plain), Engine.FAST, progress);
    }
  }
}
