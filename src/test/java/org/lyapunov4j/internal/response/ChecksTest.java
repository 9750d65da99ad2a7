package org.lyapunov4j.internal.response;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.calls.Responses;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.spectrum.Poles;

/**
 * Each check is given a result with a known error, on both sides of its target and of its limit.
 */
class ChecksTest {
  private static final Realization SYSTEM = system(1, 1);

  /**
   * {@code gain / (s^2 + 2 rate s + 5 rate^2)}, with two poles of the modulus {@code rate sqrt(5)}.
   */
  private static Realization system(double gain, double rate) {
    return new Realization(
        new Pencil(new Block(new double[] {-rate, -2 * rate, 2 * rate, -rate}, 2, 2), null, false),
        new Block(new double[] {0, gain / rate / 2}, 2, 1),
        new Block(new double[] {1, 0}, 1, 2),
        Block.zeros(1, 1));
  }

  private static SchurFactors formWithError(double error) {
    return new SchurCache(system(1, 1 + error).pencil(), null).first().triangularForm();
  }

  @ParameterizedTest
  @CsvSource({"1e-12, true, true", "1e-9, false, true", "1e-7, false, false"})
  void aDerivedSystem(double error, boolean onTarget, boolean acceptable) {
    TransferFunction whole = TransferFunction.of(SYSTEM);
    Agreement found = Agreement.of(whole, whole.testPoints(), List.of(system(1 + error, 1)), 0);
    assertThat(List.of(found.errorRatio() <= 1, found.isAcceptable()))
        .containsExactly(onTarget, acceptable);
  }

  @Test
  void aPointWhereTheDataLeaveNoDigitsIsNoEvidence() {
    List<Complex> nextToAPole = List.of(new Complex(-1 + 5e-14, 2));
    assertThat(
            Agreement.of(TransferFunction.of(SYSTEM), nextToAPole, List.of(system(2, 1)), 0)
                .isAcceptable())
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1e-13, true, true", "3e-10, false, true", "1e-7, false, false"})
  void poles(double error, boolean onTarget, boolean acceptable) {
    Poles found = new Poles(SYSTEM.pencil(), formWithError(error));
    assertThat(List.of(found.errorRatio() <= 1, found.isAcceptable()))
        .containsExactly(onTarget, acceptable);
  }

  @ParameterizedTest
  @CsvSource({"1e-14, true, true", "1e-11, false, true", "1e-9, false, false"})
  void aResponse(double uncertainty, boolean onTarget, boolean acceptable) {
    Response response = Responses.of(1, uncertainty);
    TransferFunction.Sample sample =
        TransferFunction.of(SYSTEM).new Sample(response, ScaleFactors.identity(2));
    assertThat(List.of(sample.errorRatio() <= 1, sample.isAcceptable()))
        .containsExactly(onTarget, acceptable);
  }

  /** Refinement repairs a slightly wrong form, and what it cannot repair is refused. */
  @Test
  void aResponseFromAWrongForm() {
    TransferFunction function = TransferFunction.of(SYSTEM);
    List<String> verdicts = new ArrayList<>();
    for (double error = 1e-8; error < 0.5; error *= 1.05) {
      Response response =
          Response.byForm(
                  SYSTEM.pencil().a(),
                  null,
                  formWithError(error),
                  SYSTEM.b(),
                  SYSTEM.c(),
                  List.of(new Complex(0, 0)))
              .get(0);
      TransferFunction.Sample sample = function.new Sample(response, ScaleFactors.identity(2));
      boolean onTarget = sample.errorRatio() <= 1;
      verdicts.add(onTarget ? "on target" : sample.isAcceptable() ? "acceptable" : "refused");
      if (sample.isAcceptable()) {
        assertThat(Math.abs(5 * response.value(0).real() - 1)).isLessThan(onTarget ? 2e-13 : 2e-10);
      }
    }
    assertThat(verdicts).contains("on target", "refused");
  }
}
