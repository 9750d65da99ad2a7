package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.Probes;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Held;
import org.lyapunov4j.testing.Precise;
import org.lyapunov4j.testing.Regulated;

/**
 * Regulators, samples and finite Gramians of every family that has a regular E, in random units,
 * against 160 digits. {@code -Dmodels=300} gives the number of models per family for a long run.
 */
class ControlTest {
  private static final int MODELS = Integer.getInteger("models", 6);

  /** A model, and the same in units that are powers of two. */
  private record Drawn(String name, Model plain, Model given, Random random, Tally tally) {
    static Optional<Drawn> of(Family family, long seed, Tally tally) {
      Random random = new Random(seed * 1_000_003 + family.ordinal());
      Model plain = family.draw(random);
      return Oracle.rankOfE(plain) < plain.order()
          ? Optional.empty()
          : Optional.of(
              new Drawn(
                  family + " " + seed, plain, plain.inRandomUnits(random, true), random, tally));
    }

    void judge(String subject, double error, double tolerance) {
      tally.judge(subject, name, error, tolerance);
    }
  }

  private static Tally survey(Consumer<Drawn> check) {
    Tally tally = new Tally();
    for (Family family : Family.values()) {
      LongStream.range(0, MODELS)
          .parallel()
          .forEach(seed -> Drawn.of(family, seed, tally).ifPresent(check));
    }
    if (System.getProperty("models") != null) {
      System.out.println(tally);
    }
    return tally;
  }

  @Test
  void aRegulatorIsRightToTheLastDigitsOrRefusedForAModeThatIsInItsWay() {
    Tally tally = survey(ControlTest::checkRegulator);
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.RIGHT)).isGreaterThan(10 * MODELS);
  }

  /** The slowest poles of these loops are 1e-26 and 1e-37 of the fastest. */
  @ParameterizedTest
  @CsvSource({"COMPANION_FORM, 191", "COMPANION_FORM, 160"})
  void aStiffLoopIsSolved(Family family, long seed) {
    Tally tally = new Tally();
    Drawn.of(family, seed, tally).ifPresent(ControlTest::checkRegulator);
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.RIGHT)).isEqualTo(4);
  }

  /** An integrator that Q does not see, behind large entries of X or weak couplings. */
  @ParameterizedTest
  @CsvSource({"EQUAL_LAGS, 12", "EQUAL_LAGS, 73", "COMPANION_FORM, 292"})
  void aHiddenMarginalModeIsRefusedForTheRightReason(Family family, long seed) {
    Tally tally = new Tally();
    Drawn.of(family, seed, tally).ifPresent(ControlTest::checkRegulator);
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.REFUSED)).isOne();
  }

  private static void checkRegulator(Drawn drawn) {
    Model model = drawn.given;
    int m = model.b().getNumCols();
    SimpleMatrix q = model.c().transpose().mult(model.c());
    SimpleMatrix r = Dense.identity(m).scale(Math.pow(10, drawn.random.nextInt(-4, 3)));
    RiccatiSolution found;
    try {
      found = model.system().regulator(matrix(q), matrix(r));
    } catch (NoStabilizingSolutionException refusal) {
      if (isObstacle(drawn, refusal)) {
        drawn.tally.count("regulator " + refusal.reason(), Verdict.REFUSED);
      } else {
        drawn.tally.fault("regulator", drawn.name + ": " + refusal.getMessage());
      }
      return;
    } catch (LyapunovException failure) {
      drawn.tally.fault("regulator", drawn.name + ": " + failure.getMessage());
      return;
    }
    if (Probes.retries(found) > 0) {
      drawn.tally.count("regulator", Verdict.SECOND_TRY);
    }
    Regulated.Exact precise =
        new Regulated(model.discrete(), model.a(), model.b(), q, r, model.e(), null)
            .precise(Dense.of(found.gain()));
    Regulated.Answer exact = precise.rounded();
    drawn.judge("X", error(Dense.of(found.x()), exact.x()), 1e-14);
    drawn.judge("K", error(Dense.of(found.gain()), exact.gain()), 1e-12);
    Precise loop = Precise.of(model.a()).plus(-1, Precise.of(model.b()).times(precise.gain()));
    List<Complex> poles = Polynomial.determinant(loop, Precise.of(model.fullE())).roots();
    drawn.judge(
        "stability", poles.stream().allMatch(pole -> Oracle.gap(model, pole) > 0) ? 0 : 1, 0);
    try {
      List<Complex> actual =
          found.poles().stream().map(pole -> new Complex(pole.real(), pole.imaginary())).toList();
      drawn.judge("poles", errorOfPoles(actual, poles), 1e-8);
    } catch (LyapunovException failure) {
      drawn.tally.fault("poles", drawn.name + ": " + failure.getMessage());
    }
  }

  /**
   * Relative to the largest. Rounding scatters a pole of multiplicity k by the k-th root of itself,
   * so each error counts to that power.
   */
  static double errorOfPoles(List<Complex> actual, List<Complex> exact) {
    double largest = exact.stream().mapToDouble(Complex::modulus).max().orElse(0) + 1e-300;
    long multiplicity =
        exact.stream()
            .mapToLong(
                pole ->
                    exact.stream()
                        .filter(other -> other.minus(pole).modulus() <= 1e-7 * pole.modulus())
                        .count())
            .max()
            .orElse(1);
    return Math.pow(SystemChecks.distance(exact, actual) / largest, multiplicity);
  }

  /** A mode that the input does not reach, or the output does not show, survives any feedback. */
  private static boolean isObstacle(Drawn drawn, NoStabilizingSolutionException refusal) {
    Model model = drawn.plain;
    boolean unreachable = refusal.reason() == Reason.UNREACHABLE_MODE;
    Precise a = Precise.of(unreachable ? model.a() : model.a().transpose());
    Precise e = Precise.of(unreachable ? model.fullE() : model.fullE().transpose());
    SimpleMatrix ports = unreachable ? model.b() : model.c().transpose();
    SimpleMatrix gain =
        Dense.gaussian(drawn.random, ports.getNumCols(), model.order())
            .scale(model.a().normF() / Math.max(ports.normF(), 1e-100));
    Complex mode = new Complex(refusal.eigenvalue().real(), refusal.eigenvalue().imaginary());
    double rate = Oracle.poles(model).stream().mapToDouble(Complex::modulus).max().orElse(0);
    return Polynomial.determinant(a.plus(1, Precise.of(ports).times(Precise.of(gain))), e)
        .roots()
        .stream()
        .anyMatch(
            pole ->
                pole.minus(mode).modulus() <= 1e-6 * rate + 1e-12
                    && Oracle.gap(model, pole) <= 1e-9 * rate + 1e-30);
  }

  private static double error(SimpleMatrix found, SimpleMatrix exact) {
    double difference = found.minus(exact).elementMaxAbs();
    return difference < 1e-100 ? 0 : difference / exact.elementMaxAbs();
  }

  @Test
  void samplesAndFiniteGramiansAreRightTo12Digits() {
    assertThat(survey(ControlTest::checkSamples).faults()).isEmpty();
  }

  private static void checkSamples(Drawn drawn) {
    Model model = drawn.given;
    if (model.discrete()) {
      return;
    }
    // From a hundredth of the slowest time constant to three of them.
    double slowest =
        Oracle.poles(model).stream()
            .mapToDouble(Complex::modulus)
            .filter(rate -> rate > 1e-6)
            .min()
            .orElse(1);
    double time = Math.pow(10, drawn.random.nextDouble(-2, 0.5)) / slowest;
    Held exact = Held.of(model.system(), time);
    StateSpace sampled = model.system().sampled(time);
    drawn.judge("sampled A", error(Dense.of(sampled.a()), exact.a().rounded()), 1e-12);
    drawn.judge("sampled B", error(Dense.of(sampled.b()), exact.b().rounded()), 1e-12);
    SimpleMatrix gramian = Dense.of(model.system().controllabilityGramian(time));
    drawn.judge("Gramian", error(gramian, exact.gramian().rounded()), 1e-12);
  }
}
