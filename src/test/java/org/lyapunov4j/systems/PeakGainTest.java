package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Transfer;

class PeakGainTest {
  private static final Percentage EIGHT_DIGITS = withinPercentage(1e-6);

  private static StateSpace function(String numerator, String denominator) {
    return StateSpace.ofTransferFunction(
        matrix(numerator).toColumnMajor(), matrix(denominator).toColumnMajor());
  }

  /** A mode whose peak gain is the height. */
  private static StateSpace mode(double frequency, double damping, double height) {
    return StateSpace.ofTransferFunction(
        new double[] {height * 2 * damping * frequency, 0},
        new double[] {1, 2 * damping * frequency, frequency * frequency});
  }

  /** With each state and each equation in units of up to 2^30 either way. */
  private static StateSpace inRandomUnits(StateSpace system, Random random) {
    int n = system.a().rows();
    Matrix rows =
        matrix(
            SimpleMatrix.diag(
                random.ints(n, -30, 31).mapToDouble(k -> Math.scalb(1.0, k)).toArray()));
    Matrix columns =
        matrix(
            SimpleMatrix.diag(
                random.ints(n, -30, 31).mapToDouble(k -> Math.scalb(1.0, k)).toArray()));
    return StateSpace.continuous(
            rows.times(system.a()).times(columns),
            rows.times(system.b()),
            system.c().times(columns))
        .withE(rows.times(system.e()).times(columns))
        .withD(system.d())
        .withSampleTime(system.sampleTime());
  }

  private static void assertPeak(StateSpace system, double value, double frequency) {
    for (StateSpace each : List.of(system, inRandomUnits(system, new Random(1)))) {
      PeakGain peak = each.peakGain();
      assertThat(peak.value()).isCloseTo(value, EIGHT_DIGITS);
      if (frequency == 0 || Double.isInfinite(frequency)) {
        assertThat(peak.frequency()).isEqualTo(frequency);
      } else {
        assertThat(peak.frequency()).isCloseTo(frequency, withinPercentage(0.1));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0.3", "1, 1e-6", "1e-6, 1e-6", "1e9, 1e-6", "1e9, 0.01"})
  void aResonance(double frequency, double damping) {
    StateSpace system =
        StateSpace.ofTransferFunction(
            new double[] {frequency * frequency},
            new double[] {1, 2 * damping * frequency, frequency * frequency});
    double value = 1 / (2 * damping * Math.sqrt(1 - damping * damping));
    assertPeak(system, value, frequency * Math.sqrt(1 - 2 * damping * damping));
    assertThat(system.hInfinityNorm()).isCloseTo(value, EIGHT_DIGITS);
  }

  /** Each mode has a channel of its own, and orthogonal matrices mix the channels. */
  @ParameterizedTest
  @CsvSource({"1e-6, 0", "1e-6, 1e-7", "1e-3, 1e-7", "0.5, 1e-7", "0.5, 0"})
  void ofManyEqualPeaksASlightlyHigherOneIsFound(double damping, double excess) {
    int count = 9;
    Random random = new Random(2);
    for (int highest = 0; highest < count; highest++) {
      Matrix inputs = matrix(Dense.orthogonal(random, count));
      Matrix outputs = matrix(Dense.orthogonal(random, count));
      StateSpace sum = null;
      for (int k = 0; k < count; k++) {
        StateSpace mode = mode(Math.pow(2.3, k), damping, k == highest ? 1 + excess : 1);
        Matrix unit = matrix(Dense.identity(count).getColumn(k));
        StateSpace wide =
            StateSpace.continuous(
                mode.a(),
                mode.b().times(unit.transposed()).times(inputs),
                outputs.times(unit).times(mode.c()));
        sum = sum == null ? wide : sum.plus(wide);
      }
      assertThat(inRandomUnits(sum, random).peakGain().value()).isCloseTo(1 + excess, EIGHT_DIGITS);
      if (excess > 0) {
        assertPeak(sum, 1 + excess, Math.pow(2.3, highest));
      }
    }
  }

  /** The slow peak has the smaller Hankel values, so only the Hamiltonian can find it. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-14})
  void aPeakFarUnderTheOtherRates(double rate) {
    StateSpace fast = mode(1e3, 1e-3, 1).plus(mode(1e4, 1e-3, 1));
    DoubleFunction<StateSpace> slow =
        w ->
            mode(w, 30, 0.4)
                .plus(mode(4 * w, 3, 0.4))
                .plus(mode(w / 4, 0.01, 0.4))
                .plus(mode(1.3 * w, 1, 0.3));
    assertThat(fast.plus(slow.apply(rate)).peakGain().value())
        .isCloseTo(sweep(slow.apply(2)), EIGHT_DIGITS)
        .isGreaterThan(1.04);
  }

  @Test
  void anAllPassSystemAndOneThatNearlyIs() {
    StateSpace allPass = function("1 -2 4 -3", "1 2 4 3");
    assertThat(allPass.peakGain().value()).isCloseTo(1, EIGHT_DIGITS);
    assertThat(function("0.3 -0.5 1", "1 -0.5 0.3").withSampleTime(1).peakGain().value())
        .isCloseTo(1, EIGHT_DIGITS);
    // At this frequency the all-pass has the value -1.
    StateSpace lead = function("1 -1 25", "1 1 25");
    assertThat(lead.minus(mode(5, 1e-3, 1e-7)).peakGain().value())
        .isCloseTo(1 + 1e-7, EIGHT_DIGITS);
  }

  /** The level is then so near to D that the Hamiltonian matrix itself would hide the bump. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-4, 1e5})
  void aTinyBumpOnAnAllPassSystem(double frequency) {
    StateSpace allPass = function("1 -2 7 -5 6", "1 2 7 5 6");
    assertThat(allPass.plus(mode(frequency, 0.1, 3e-8)).peakGain().value())
        .isCloseTo(1 + 3e-8, EIGHT_DIGITS);
  }

  @Test
  void aPeakAtEitherEndOfTheAxis() {
    assertPeak(function("6", "1 3 2"), 3, 0);
    assertPeak(function("2 1", "1 3"), 2, Double.POSITIVE_INFINITY);
    assertPeak(function("1", "1 -0.5").withSampleTime(0.1), 2, 0);
    assertPeak(function("1", "1 0.75").withSampleTime(0.1), 4, 10 * Math.PI);
  }

  @Test
  void aGainThatVanishesAtBothEndsAndAtTheRateOfItsPoles() {
    assertThat(function("1 0 1 0", "1 4 6 4 1").peakGain().value()).isCloseTo(0.25, EIGHT_DIGITS);
  }

  @Test
  void aPoleOnTheBoundaryGivesInfinity() {
    assertPeak(function("1", "1 1 0"), Double.POSITIVE_INFINITY, 0);
    assertPeak(function("1", "1 1 4 4"), Double.POSITIVE_INFINITY, 2);
    assertPeak(function("1", "1 -2.5 2 -0.5").withSampleTime(1), Double.POSITIVE_INFINITY, 0);
    assertPeak(
        function("1", "1 -1 1").withSampleTime(0.5), Double.POSITIVE_INFINITY, 2 * Math.PI / 3);
    for (String leaky : List.of("1 1e-9", "1 -1e-9")) {
      assertPeak(function("1", leaky), 1e9, 0);
      assertThat(function("1", leaky).withStabilityMargin(1e-6).peakGain().value()).isInfinite();
    }
  }

  @Test
  void anUnstableSystemHasAPeakGainButNoNorm() {
    StateSpace system = function("1", "1 -0.2 1");
    assertPeak(system, 1 / (0.2 * Math.sqrt(0.99)), Math.sqrt(0.98));
    assertThat(system.hInfinityNorm()).isInfinite();
  }

  @Test
  void degenerateSystems() {
    StateSpace lag = function("1", "1 1");
    assertThat(function("-3", "2").peakGain()).hasToString("PeakGain[value=1.5, frequency=0.0]");
    assertThat(function("0", "1 1").hInfinityNorm()).isZero();
    assertThat(lag.minus(lag).hInfinityNorm()).isLessThan(1e-15);
    assertThat(
            StateSpace.continuous(lag.a(), Matrix.ofColumnMajor(1, 0, new double[0]), lag.c())
                .hInfinityNorm())
        .isZero();
    StateSpace algebraic =
        StateSpace.continuous(matrix("-1 1; 1 -2"), matrix("1; 0"), matrix("1 0"))
            .withE(matrix("1 0; 0 0"));
    assertPeak(algebraic, 2, 0);
    assertThatThrownBy(
            StateSpace.continuous(matrix("1 0; 0 1"), matrix("0; 1"), matrix("1 0"))
                    .withE(matrix("0 1; 0 0"))
                ::peakGain)
        .hasMessageContaining("index 2");
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void denseSystemsAgainstASweepAndTheReference(Kind kind) {
    for (int n : new int[] {1, 2, 5, 12}) {
      Random random = new Random(n + (kind.transposed() ? 100 : 0));
      StateSpace system =
          kind.stable(random, n)
              .system(Dense.gaussian(random, n, 2), Dense.gaussian(random, 3, n))
              .withD(matrix(Dense.gaussian(random, 3, 2).scale(kind.transposed() ? 3 : 0)));
      double expected = sweep(system);
      assertThat(system.peakGain().value()).isCloseTo(expected, EIGHT_DIGITS);
      assertThat(inRandomUnits(system, random).hInfinityNorm()).isCloseTo(expected, EIGHT_DIGITS);
      assertThat(gain(system, system.peakGain().frequency())).isCloseTo(expected, EIGHT_DIGITS);
      PeakGain reference = system.using(Needs.engine(Engine.REFERENCE)).peakGain();
      assertThat(reference.value()).isCloseTo(expected, EIGHT_DIGITS);
      assertThat(gain(system, reference.frequency())).isCloseTo(expected, EIGHT_DIGITS);
      Truncation plain = system.truncated(n / 4);
      for (Truncation truncation : List.of(plain, plain.matchingDcGain())) {
        StateSpace error = system.minus(truncation.system());
        assertThat(truncation.peakError()).isCloseTo(sweep(error), withinPercentage(0.1));
        assertThat(gain(error, truncation.peakErrorFrequency()))
            .isCloseTo(truncation.peakError(), withinPercentage(1e-4));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.systems.ReducedModelsTest#models")
  @Tag("slow")
  void thePeakErrorOfABenchmarkModelLiesBetweenItsBounds(String name) throws IOException {
    StateSpace system = ModelFile.read(Needs.shared(name + ".mat"));
    double peak = system.hInfinityNorm();
    double floor =
        peak
            * (name.contains("cantilever_1000")
                ? 5e-4
                : name.contains("cantilever") ? 1e-6 : 1e-12);
    for (int order : new int[] {0, 2, 10, 26}) {
      Truncation truncation = system.truncated(order);
      assertThat(truncation.peakError())
          .isBetween(
              truncation.hankelSingularValues()[truncation.order()] - floor,
              truncation.errorBound() + floor);
    }
    assertThat(system.truncated(0).peakError()).isCloseTo(peak, withinPercentage(0.1));
    Truncation truncation = system.truncated(10);
    assertThat(system.minus(truncation.system()).hInfinityNorm())
        .isCloseTo(truncation.peakError(), within(1e-3 * truncation.peakError() + 1e-12 * peak));
  }

  @ParameterizedTest
  @ValueSource(strings = {"building", "CDplayer", "heat-cont", "iss"})
  @Tag("slow")
  void benchmarkModelsAgainstTheReference(String name) throws IOException {
    StateSpace system = ModelFile.read(Needs.shared("models/" + name + ".mat"));
    assertThat(system.hInfinityNorm())
        .isCloseTo(system.using(Needs.engine(Engine.REFERENCE)).hInfinityNorm(), EIGHT_DIGITS);
  }

  private static double gain(StateSpace system, double frequency) {
    return Transfer.norm(
        Double.isInfinite(frequency) ? Dense.of(system.d()) : Transfer.at(system, frequency));
  }

  /**
   * By dense solves on a grid, and a ternary search around each maximum on it. That serves for
   * well-damped poles.
   */
  private static double sweep(StateSpace system) {
    DoubleUnaryOperator gain =
        x -> gain(system, system.isDiscrete() ? Math.PI * x : 2 * Math.tan(Math.PI * x / 2));
    int steps = 100;
    double[] grid =
        IntStream.rangeClosed(-1, steps + 1)
            .mapToDouble(k -> gain.applyAsDouble((double) k / steps))
            .toArray();
    double peak = 0;
    for (int k = 0; k <= steps; k++) {
      double low = (k - 1.0) / steps;
      double high = (k + 1.0) / steps;
      while (grid[k + 1] >= Math.max(grid[k], grid[k + 2]) && high - low > 1e-7) {
        double third = (high - low) / 3;
        if (gain.applyAsDouble(low + third) < gain.applyAsDouble(high - third)) {
          low += third;
        } else {
          high -= third;
        }
      }
      peak = Math.max(peak, high - low > 1e-7 ? grid[k + 1] : gain.applyAsDouble(low));
    }
    return peak;
  }
}
