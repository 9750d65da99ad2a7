package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;
import static org.lyapunov4j.testing.Dense.matrix;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

class CrossCheckTest {
  @TempDir Path folder;

  @Test
  void enginesThatDisagreeGiveStatus3() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(
            folder.resolve("m.m"),
            "A = [-1e200 1e200; -1e200 -1e200]\nE = [1e200 0; 0 1e200]\nC = [1e300 0; 0 1e300]");
    Invoked run = lyap("solve -A " + model + " -E " + model + " -C " + model + " --cross-check");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err())
        .contains(
            "disagree", "[fast] Solved", "[reference] The reference SLICOT returned non-finite");
    assertThat(lyap("factor -A examples/A.txt -B examples/C.txt --cross-check").status())
        .isEqualTo(1);
  }

  @Test
  void bothEnginesHeedTheStabilityMargin() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model = Files.writeString(folder.resolve("m.m"), "A=[-1e-7 0;0 -1]; B=[1;1]; C=[1 1]");
    Invoked run = lyap("norm " + model + " --margin 1e-5 --cross-check --json");
    assertThat(run.status()).isZero();
    assertThat(run.json().getAsJsonObject("crossCheck").getAsJsonObject("reference").toString())
        .contains("\"stable\":false", "\"peakGain\":null", "\"peakFrequency\":0.0");
    assertThat(lyap("norm " + model + " --margin 1e-8 --cross-check").out())
        .contains("peak gain       10000001.0", "the engines agree");
  }

  @Test
  void anyFailureOfOneEngineAloneIsADisagreement() {
    for (LyapunovException failure :
        List.of(new ConvergenceException("No.", 0), new OverflowException("No."))) {
      for (Engine failing : Engine.values()) {
        Function<Engine, String> job =
            engine -> {
              if (engine == failing) {
                throw failure;
              }
              return "Yes.";
            };
        assertThatExceptionOfType(EnginesDisagreeException.class)
            .isThrownBy(() -> BothEngines.run(Engine.FAST, job, text -> text))
            .withMessageContainingAll("[" + Run.name(failing) + "] No.", "] Yes.");
      }
    }
  }

  /** In these units SLICOT takes the Lyapunov equation for singular. */
  @Test
  void normReportsARefusalOfOneEngineAsADisagreement() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(folder.resolve("m.m"), "A=[-1 1e20;0 -2]; B=[1;1e-20]; C=[1 1e20]");
    Invoked run = lyap("norm " + model + " --cross-check");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("disagree");
  }

  /** SLICOT 5.0 gives this mass negative variances. */
  @Test
  void theInaccurateEngineIsNamed() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(
            folder.resolve("m.m"), "A = [0 1; -1e9 -1e5]\nE = [1 0; 0 1e5]\nC = [0 0; 0 -1]");
    Invoked run =
        lyap(
            "solve -A "
                + model
                + " -E "
                + model
                + " -C "
                + model
                + " --transpose --cross-check --json");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("the reference engine is the inaccurate one");
    JsonObject json = new Gson().fromJson(run.out(), JsonObject.class);
    Matrix x = Matrix.ofRows(new Gson().fromJson(json.get("x"), double[][].class));
    assertThat(Dense.errorInOwnUnits(Dense.of(x), SimpleMatrix.diag(5e-15, 5e-11)))
        .isLessThan(1e-11);
    JsonObject check = json.getAsJsonObject("crossCheck");
    assertThat(check.get("agree").getAsBoolean()).isFalse();
    assertThat(check.getAsJsonObject("fast").get("error").getAsDouble()).isLessThan(1e-11);
    assertThat(check.getAsJsonObject("reference").get("error").getAsDouble()).isGreaterThan(0.1);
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
    Answer right = Answer.of(Lyapunov.continuous(matrix(a)).solve(Matrix.identity(2)), false);
    Matrix x = matrix(Dense.of(right.matrix()).mult(SimpleMatrix.diag(1 + first, 1 + second)));
    Answer off =
        new Answer(
            x, () -> x, right.residual(), right.error(), right.accuracy(), null, null, null, null);
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    try (Progress progress = new Progress(new Streams(nowhere, false, nowhere, false))) {
      assertThat(
              CrossCheck.of(Engine.FAST, engine -> engine == Engine.FAST ? right : off, progress)
                  .agrees())
          .isEqualTo(agrees);
    }
  }

  @Test
  void onlyEntriesWithASizeOfTheirOwnAreHeldToIt() {
    assertThat(Difference.ofSolutions(matrix("1 0; 0 0"), matrix("1 1e-17; 1e-17 1e-17")).scaled())
        .isZero();
    assertThat(Difference.ofSolutions(matrix("1e-20 1; 1 0"), matrix("1e-16 1; 1 1e-16")).scaled())
        .isLessThan(1e-15);
    assertThat(Difference.ofValues(matrix("1; 1e-5; 1e-17"), matrix("1; 1.5e-5; 3e-17")).scaled())
        .isCloseTo(0.5, within(1e-10));
  }
}
