package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Dense;

/**
 * Filters of order 4 to 30 in companion form, against 160 digits. {@code -Dfilters=1000} gives
 * their number for a long run.
 */
class FiltersTest {
  private static final int FILTERS = Integer.getInteger("filters", 24);

  @Test
  void aFilterThatIsStableWhateverItsLastBitsHasTheRightNormsAndTruncations() {
    Tally tally = new Tally();
    LongStream.range(0, FILTERS).parallel().forEach(seed -> new Checks(seed, tally).run());
    if (System.getProperty("filters") != null) {
      System.out.println(tally);
    }
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.RIGHT)).isGreaterThan(5 * FILTERS);
  }

  static final class Checks {
    /** The library also allows for the last bits of the ones in a companion form. */
    private static final double SURELY_STABLE = 0.03;

    private final Tally tally;
    private final String name;
    private final Model model;
    private final StateSpace system;
    private final ModalForm exact;
    private final double[] grid;
    private final double sensitivity;

    Checks(long seed, Tally tally) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Filter filter = Filter.draw(random, 30);
      this.tally = tally;
      this.name = seed + ", " + filter.name();
      this.model = filter.realize(random);
      this.system = model.system();
      this.exact =
          new ModalForm(
              Model.of(
                  StateSpace.ofTransferFunction(filter.numerator(), filter.denominator())
                      .withSampleTime(filter.sampleTime())));
      this.grid =
          exact.poles().stream()
              .filter(pole -> pole.imaginary() > -1e-30 * pole.modulus())
              .flatMapToDouble(this::across)
              .toArray();
      this.sensitivity =
          Arrays.stream(grid)
              .map(w -> exact.sensitivity(Oracle.pointOf(model, w)))
              .max()
              .orElseThrow();
    }

    private DoubleStream across(Complex pole) {
      double centre =
          model.discrete() ? Math.atan2(pole.imaginary(), pole.real()) : pole.imaginary();
      return IntStream.rangeClosed(-2, 2)
          .mapToDouble(k -> Math.abs(centre + k * Oracle.gap(model, pole) / 2));
    }

    void run() {
      if (sensitivity > SURELY_STABLE
          || exact.poles().stream().anyMatch(pole -> Oracle.gap(model, pole) <= 0)) {
        tally.count("stability", Verdict.ILL_CONDITIONED);
        return;
      }
      judge("peak gain", 1e-8, this::errorOfPeak);
      judge("H2 norm", 1e-10, () -> system.withD(Dense.matrix("0")).h2Norm() / exact.h2Norm() - 1);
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

    private double gain(double frequency) {
      return Double.isInfinite(frequency)
          ? Math.abs(model.d().get(0))
          : exact.gain(Oracle.pointOf(model, frequency));
    }

    private double errorOfPeak() {
      PeakGain peak = system.peakGain();
      double rival = Arrays.stream(grid).map(this::gain).max().orElseThrow();
      return Math.max(
              Math.abs(system.hInfinityNorm() - gain(peak.frequency())), rival - peak.value())
          / rival;
    }

    private double errorOfHankelValues() {
      double[] values = system.hankelSingularValues();
      double[] moments = exact.hankelMoments();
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
              .mapToDouble(k -> Math.abs(response.magnitude(k).get(0, 0) - gain(grid[k])))
              .max()
              .orElseThrow();
      return Math.max(
          0, Math.max(reduced.peakError() - 1.001 * allowed, error - 1.001 * reduced.peakError()));
    }

    private double errorInStopBand() {
      List<Complex> poles = exact.poles();
      double fastest =
          poles.stream().max(Comparator.comparingDouble(Complex::modulus)).orElseThrow().modulus();
      double frequency = model.discrete() ? 0.013 : 1e4 * fastest;
      // A value that is the difference of D and a term as large has only the digits of those.
      double size = Math.max(gain(frequency), 1e-4 * Math.abs(model.d().get(0)));
      return (system.frequencyResponse(frequency).magnitude(0).get(0, 0) - gain(frequency)) / size;
    }
  }
}
