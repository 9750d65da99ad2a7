package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Grid;

/**
 * The low-rank route against the dense one, on every family in random units. {@code -Dmodels=2500}
 * gives the number of models per family for a long run.
 */
class LowRankFamiliesTest {
  private static final int MODELS = Integer.getInteger("models", 40);
  private final Tally tally = new Tally();

  @Test
  void resultsAgreeAndRefusalsHaveTheirCause() {
    for (Family family : Family.values()) {
      LongStream.range(0, MODELS)
          .parallel()
          .forEach(seed -> check(new Case(family, seed, false, tally)));
    }
    if (System.getProperty("models") != null) {
      System.out.println(tally);
    }
    assertThat(tally.faults()).isEmpty();
    // One companion form in a few hundred has a transient that leaves the iteration no digits.
    assertThat(tally.total(Verdict.REFUSED)).isLessThanOrEqualTo(MODELS / 50);
    assertThat(tally.total(Verdict.ILL_CONDITIONED)).isLessThan(tally.total(Verdict.RIGHT) / 20);
  }

  /** A and E say nothing about the units of these cascades, and the first ones hide a path. */
  @ParameterizedTest
  @ValueSource(longs = {215, 335, 418})
  void theFactorsSuggestBetterUnits(long seed) {
    check(new Case(Family.EQUAL_LAGS, seed, false, tally));
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.REFUSED)).isZero();
  }

  private void check(Case on) {
    StateSpace dense = on.given.system();
    SparseStateSpace sparse = Grid.of(dense).sparse();
    boolean isRegular = Oracle.poles(on.physical).size() == on.given.order();
    try {
      sparse.hankelSingularValues();
    } catch (SingularEquationException refusal) {
      on.require("singular E", !isRegular, refusal.toString());
      return;
    } catch (UnstableException refusal) {
      on.require("unstable", isRegular && dense.unstablePart().a().rows() > 0, refusal.toString());
      return;
    } catch (ConvergenceException refusal) {
      tally.count("no convergence", Verdict.REFUSED);
      return;
    }
    on.require("regular E", isRegular, "a singular E was accepted");
    on.require(
        "proof",
        !sparse.isProvedStable() || dense.unstablePart().a().rows() == 0,
        "it is not stable");
    on.attempt("results", () -> 0, () -> compare(on, sparse, dense.stablePart()));
  }

  private static void compare(Case on, SparseStateSpace sparse, StateSpace dense) {
    double[] exact = dense.hankelSingularValues();
    double[] values = Arrays.copyOf(sparse.hankelSingularValues(), exact.length);
    double largest = Math.max(Vectors.largest(exact), Double.MIN_NORMAL);
    double error = distance(values, exact);
    double ofDense = Vectors.largest(dense.hankelSingularValueErrors());
    double claimed = Vectors.largest(sparse.hankelSingularValueErrors());
    on.require(
        "claimed error",
        error <= claimed + ofDense + 1e-14 * largest,
        error / largest + " for " + claimed / largest);
    DoubleSupplier lastBits = () -> distance(jolted(on).hankelSingularValues(), exact) / largest;
    on.judge("Hankel values", Math.max(0, error - ofDense) / largest, lastBits);
    on.judge(
        "H2 norm",
        relative(sparse.h2Norm(), dense.h2Norm()),
        1e-9,
        () -> relative(jolted(on).h2Norm(), dense.h2Norm()));
    on.judge(
        "peak gain", relative(sparse.peakGain().value(), dense.peakGain().value()), 1e-8, lastBits);
    Truncation truncation = sparse.truncated(Math.min(2, exact.length));
    double peakError = dense.minus(truncation.system()).peakGain().value();
    on.judge(
        "peak error",
        Math.abs(truncation.peakError() - peakError) / (peakError + 1e-7 * largest),
        1e-3,
        () -> 1e7 * lastBits.getAsDouble());
    on.judge("bound", (peakError - truncation.errorBound()) / largest, lastBits);
  }

  private static StateSpace jolted(Case on) {
    return on.given.withOtherLastBits(on.random).system().stablePart();
  }

  private static double distance(double[] one, double[] other) {
    double[] padded = Arrays.copyOf(one, other.length);
    return Vectors.largest(Vectors.of(other.length, k -> padded[k] - other[k]));
  }

  private static double relative(double one, double other) {
    return one == other ? 0 : Math.abs(one - other) / Math.max(one, other);
  }
}
