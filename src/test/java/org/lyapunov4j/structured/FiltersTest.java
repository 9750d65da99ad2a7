package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Held;

/**
 * Filters of order 4 to 30 in companion form, alone and in banks of up to 100 states, against 160
 * digits. {@code -Dfilters=1000} gives their number for a long run.
 */
class FiltersTest {
  private static final int FILTERS = Integer.getInteger("filters", 24);

  @Test
  void aFilterThatIsStableWhateverItsLastBitsHasTheRightNormsAndTruncations() {
    Tally tally = survey(FILTERS, (seed, counts) -> new Checks(seed, 1, counts).run());
    assertThat(tally.total(Verdict.RIGHT)).isGreaterThan(5 * FILTERS);
  }

  @Test
  void soHasABankOfThemWithSeveralInputsAndOutputs() {
    int banks = FILTERS / 8;
    Tally tally = survey(banks, (seed, counts) -> new Checks(seed, 2 << (seed % 3), counts).run());
    assertThat(tally.total(Verdict.RIGHT)).isGreaterThan(3 * banks);
  }

  /** These have entries of up to 1e264 beside ones, and an E. */
  @ParameterizedTest
  @CsvSource({"7, 4", "10, 4", "21, 2"})
  void soHasABankThatSpansTheRangeOfDoubles(int seed, int filters) {
    Tally tally = new Tally();
    new Checks(seed, filters, tally).run();
    assertThat(tally.faults()).isEmpty();
  }

  @Test
  void samplesAndFiniteGramiansAreRightTo12Digits() {
    assertThat(survey(FILTERS / 2, FiltersTest::checkSamples).total(Verdict.RIGHT)).isPositive();
  }

  private static Tally survey(int count, BiConsumer<Integer, Tally> check) {
    Tally tally = new Tally();
    IntStream.range(0, count).parallel().forEach(seed -> check.accept(seed, tally));
    if (System.getProperty("filters") != null) {
      System.out.println(tally);
    }
    assertThat(tally.faults()).isEmpty();
    return tally;
  }

  /** These Pade approximants have inputs of 1e100. */
  @ParameterizedTest
  @CsvSource({"41", "120"})
  void soAreThoseOfADelayOfNanoseconds(int seed) {
    Tally tally = new Tally();
    checkSamples(seed, tally);
    assertThat(tally.faults()).isEmpty();
  }

  private static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  private static void checkSamples(int seed, Tally tally) {
    Random random = random(seed);
    Filter filter = Filter.draw(random, 10);
    Model model = filter.realize(random);
    StateSpace system = model.system();
    String name = seed + ", " + filter.name();
    if (model.discrete()) {
      SimpleMatrix sum = Held.ofSamples(system, 10).gramian().rounded();
      tally.judge("Gramian", name, Dense.error(system.controllabilityGramian(1024), sum), 1e-12);
      return;
    }
    double rate = Math.pow(filter.denominator()[model.order()], 1.0 / model.order());
    double time = Math.pow(10, random.nextDouble(-2, 1.5)) / rate;
    Held exact = Held.of(system, time);
    StateSpace sampled = system.sampled(time);
    tally.judge("sampled A", name, Dense.error(sampled.a(), exact.a().rounded()), 1e-12);
    tally.judge("sampled B", name, Dense.error(sampled.b(), exact.b().rounded()), 1e-12);
    Matrix gramian = system.controllabilityGramian(time);
    tally.judge("Gramian", name, Dense.error(gramian, exact.gramian().rounded()), 1e-12);
  }

  static final class Checks {
    private final Tally tally;
    private final FilterBank bank;
    private final String name;
    private final Model model;
    private final StateSpace system;
    private final double[] grid;
    private final double sensitivity;

    Checks(long seed, int filters, Tally tally) {
      this.tally = tally;
      this.bank = FilterBank.draw(random(seed), filters);
      this.name = seed + ", " + bank.name();
      this.model = bank.model();
      this.system = model.system();
      this.grid = bank.grid();
      this.sensitivity = bank.sensitivity();
    }

    void run() {
      if (!bank.isSurelyStable()) {
        tally.count("stability", Verdict.ILL_CONDITIONED);
        return;
      }
      judge("peak gain", 1e-8, this::errorOfPeak);
      Matrix noD = Dense.matrix(model.d().createLike());
      judge("H2 norm", 1e-10, () -> system.withD(noD).h2Norm() / bank.h2Norm() - 1);
      judge("Hankel values", 1e-10, this::errorOfHankelValues);
      judge("truncation within", 1e-8, () -> excessError(system.truncatedWithin(1e-6), 1e-6));
      judge("truncation to order", 1e-8, this::errorOfHalfTheOrder);
      judge(
          "stable poles",
          0,
          () ->
              system.poles().stream()
                  .filter(
                      pole -> Oracle.gap(model, new Complex(pole.real(), pole.imaginary())) <= 0)
                  .count());
      judge("stop band", 1e-10, this::errorInStopBand);
    }

    /** A result may be off by what the last bits of the coefficients do, but must keep a digit. */
    private void judge(String subject, double tolerance, DoubleSupplier measure) {
      try {
        double error = Math.abs(measure.getAsDouble());
        if (error <= tolerance) {
          tally.count(subject, Verdict.RIGHT);
        } else if (error <= Math.min(0.1, 100 * sensitivity)) {
          tally.count(subject, Verdict.ILL_CONDITIONED);
        } else {
          tally.fault(
              subject, name + " is off by " + error + ", where the last bits do " + sensitivity);
        }
      } catch (LyapunovException refusal) {
        tally.fault(subject, name + ": " + refusal + sensitivity);
      }
    }

    private double errorOfPeak() {
      PeakGain peak = system.peakGain();
      double rival = Arrays.stream(grid).map(bank::gain).max().orElseThrow();
      return Math.max(
              Math.abs(system.hInfinityNorm() - bank.gain(peak.frequency())), rival - peak.value())
          / rival;
    }

    private double errorOfHankelValues() {
      double[] values = system.hankelSingularValues();
      double[] moments = bank.hankelMoments();
      return Math.max(
          Math.abs(Arrays.stream(values).map(value -> Math.pow(value, 2)).sum() / moments[0] - 1),
          Math.abs(Arrays.stream(values).map(value -> Math.pow(value, 4)).sum() / moments[1] - 1));
    }

    private double errorOfHalfTheOrder() {
      Truncation half = system.truncated(model.order() / 2);
      double[] values = half.hankelSingularValues();
      double next = half.order() < values.length ? values[half.order()] : 0;
      return Math.max(excessError(half, half.errorBound()), 0.999 * next - half.peakError());
    }

    /** How far the gains, or the stated peak error, differ by more than is allowed. */
    private double excessError(Truncation reduced, double allowed) {
      var response = reduced.system().frequencyResponse(grid);
      double error =
          IntStream.range(0, grid.length)
              .mapToDouble(k -> Math.abs(gainOf(response, k) - bank.gain(grid[k])))
              .max()
              .orElseThrow();
      return Math.max(
          0, Math.max(reduced.peakError() - 1.001 * allowed, error - 1.001 * reduced.peakError()));
    }

    private static double gainOf(FrequencyResponse response, int k) {
      SimpleMatrix real = Dense.of(response.real(k));
      SimpleMatrix imaginary = Dense.of(response.imaginary(k));
      SimpleMatrix both =
          real.concatColumns(imaginary.negative()).concatRows(imaginary.concatColumns(real));
      double size = both.elementMaxAbs();
      return size == 0 ? 0 : size * both.divide(size).svd().getSingleValue(0);
    }

    private double errorInStopBand() {
      List<Complex> poles = bank.poles();
      double fastest =
          poles.stream().max(Comparator.comparingDouble(Complex::modulus)).orElseThrow().modulus();
      double frequency = model.discrete() ? 0.013 : 1e4 * fastest;
      // A value that is the difference of D and a term as large has only the digits of those.
      double size = Math.max(bank.gain(frequency), 1e-4 * bank.gain(Double.POSITIVE_INFINITY));
      return (gainOf(system.frequencyResponse(frequency), 0) - bank.gain(frequency)) / size;
    }
  }
}
