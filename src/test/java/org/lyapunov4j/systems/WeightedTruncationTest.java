package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.Weighting;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Systems;
import org.lyapunov4j.testing.Transfer;

/** Truncations over a band and with weights, against the integrals that define their Gramians. */
class WeightedTruncationTest {
  private static final int ORDER = 8;
  private final Random random = new Random(36);

  static Stream<Kind> kinds() {
    return Kind.all().stream().filter(kind -> !kind.transposed());
  }

  /** The weighted Hankel values, by Simpson's rule in a variable that reaches infinity. */
  private static double[] byQuadrature(
      StateSpace system, double low, double high, StateSpace output, StateSpace input) {
    int n = system.a().rows();
    StateSpace plain = system.withD(Matrix.zeros(system.c().rows(), system.b().columns()));
    StateSpace states = like(plain, system.b(), Matrix.identity(n));
    StateSpace costates = like(plain, system.e(), system.c());
    double first = Math.atan(low);
    double last =
        Math.atan(Math.min(high, system.isDiscrete() ? Math.PI / system.sampleTime() : 1e15));
    SimpleMatrix p = new SimpleMatrix(n, n);
    SimpleMatrix q = new SimpleMatrix(n, n);
    int steps = 2000;
    for (int k = 0; k <= steps; k++) {
      double w = Math.tan(first + (last - first) * k / steps);
      double weight =
          (k % steps == 0 ? 1 : 2 + k % 2 * 2)
              * (last - first)
              / steps
              / 3
              * (1 + w * w)
              / Math.PI
              * (system.isDiscrete() ? system.sampleTime() : 1);
      SimpleMatrix x =
          (input == null
                  ? Transfer.at(states, w)
                  : Transfer.at(states, w).mult(Transfer.at(input, w)))
              .rows(0, n);
      SimpleMatrix y =
          (output == null
                  ? Transfer.at(costates, w)
                  : Transfer.at(output, w).mult(Transfer.at(costates, w)))
              .cols(0, n);
      p = p.plus(weight, x.mult(x.transpose()));
      q = q.plus(weight, y.transpose().mult(y));
    }
    return p.mult(q).eig().getEigenvalues().stream()
        .map(value -> Math.sqrt(Math.abs(value.real)))
        .sorted(Comparator.reverseOrder())
        .mapToDouble(x -> x)
        .toArray();
  }

  private static StateSpace like(StateSpace system, Matrix b, Matrix c) {
    return StateSpace.continuous(system.a(), b, c)
        .withE(system.e())
        .withSampleTime(system.sampleTime());
  }

  private static void assertIsRight(
      Truncation found, double[] values, StateSpace difference, double low, double high) {
    assertThat(Arrays.copyOf(found.hankelSingularValues(), 4))
        .containsExactly(Arrays.copyOf(values, 4), within(1e-7 * values[0]));
    assertThat(found.errorBound()).isInfinite();
    assertThat(found.system().unstablePart().a().rows()).isZero();
    assertThat(found.peakErrorFrequency()).isBetween(low, high);
    double top = Math.min(high, difference.isDiscrete() ? 2 * Math.PI : 30);
    double sampled =
        IntStream.rangeClosed(0, 300)
            .mapToDouble(k -> Transfer.norm(Transfer.at(difference, low + (top - low) * k / 300)))
            .max()
            .orElseThrow();
    assertThat(found.peakError())
        .isGreaterThan(0.999 * sampled)
        .isCloseTo(
            Transfer.norm(Transfer.at(difference, found.peakErrorFrequency())),
            withinPercentage(1e-3));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void overABand(Kind kind) {
    for (double[] band : new double[][] {{0.5, 1.5}, {0, 0.7}, {1, Double.POSITIVE_INFINITY}}) {
      StateSpace system = Systems.random(random, kind, ORDER, 2, 3);
      Truncation found =
          Systems.inUnits(random, system).truncated(4, Weighting.band(band[0], band[1]));
      assertIsRight(
          found,
          byQuadrature(system, band[0], band[1], null, null),
          system.minus(found.system()),
          band[0],
          band[1]);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void withWeights(Kind kind) {
    StateSpace system = Systems.random(random, kind, ORDER, 2, 3);
    StateSpace output = Systems.random(random, kind, 3, 1, 2);
    StateSpace input = Systems.random(random, kind, 2, 3, 2);
    StateSpace given = Systems.inUnits(random, system);
    double all = Double.POSITIVE_INFINITY;
    Truncation found = given.truncated(4, Weighting.of(Systems.inUnits(random, output), input));
    assertIsRight(
        found,
        byQuadrature(system, 0, all, output, input),
        input.then(system.minus(found.system())).then(output),
        0,
        all);
    found = given.truncated(4, Weighting.ofOutput(output));
    assertIsRight(
        found,
        byQuadrature(system, 0, all, output, null),
        system.minus(found.system()).then(output),
        0,
        all);
    found = given.truncated(4, Weighting.ofInput(input));
    assertIsRight(
        found,
        byQuadrature(system, 0, all, null, input),
        input.then(system.minus(found.system())),
        0,
        all);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aBandOfAllFrequenciesIsThePlainTruncation(Kind kind) {
    StateSpace system = Systems.random(random, kind, 40, 1, 2);
    Truncation found = system.truncated(5, Weighting.band(0, Double.POSITIVE_INFINITY));
    assertThat(Transfer.gap(found.system(), system.truncated(5).system())).isLessThan(1e-10);
    assertThat(
            Dense.gap(
                found.leftProjection().times(system.a()).times(found.rightProjection()),
                found.system().a()))
        .isLessThan(1e-11);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void theSpaceStationIsStableAndAccurateInItsBand(double time) throws IOException {
    StateSpace given = ModelFile.read(Needs.shared("models/iss.mat"));
    StateSpace station = time > 0 ? given.sampledByTustin(time, 18) : given;
    Truncation found = station.truncated(40, Weighting.band(12, 25));
    assertThat(found.order()).isEqualTo(40);
    assertThat(found.adjustment())
        .hasValueSatisfying(text -> assertThat(text).contains("mirror images", "fitted"));
    assertThat(found.system().hInfinityNorm()).isFinite();
    assertThat(found.peakError()).isLessThan(time > 0 ? 1e-5 : 1e-6);
    StateSpace steady = found.matchingDcGain().system();
    assertThat(steady.hInfinityNorm()).isFinite();
    assertThat(Transfer.norm(Transfer.at(steady, 0))).as("the station's is zero").isLessThan(1e-12);
  }

  @Test
  void anUnstablePartIsKeptBesideMirroredPoles() throws IOException {
    StateSpace building = ModelFile.read(Needs.shared("models/building.mat"));
    StateSpace drift = StateSpace.ofTransferFunction(new double[] {0.01}, new double[] {1, -2});
    Truncation found = building.plus(drift).truncated(15, Weighting.band(10, 30));
    assertThat(found.adjustment()).isPresent();
    assertThat(Transfer.gap(found.system().unstablePart(), drift)).isLessThan(1e-12);
    assertThat(found.peakError())
        .isCloseTo(building.truncated(14, Weighting.band(10, 30)).peakError(), withinPercentage(1));
  }

  @Test
  void whatDoesNotFitIsNamed() {
    StateSpace system = Systems.random(random, new Kind(true, false, false), 4, 2, 1);
    StateSpace lag = StateSpace.ofTransferFunction(new double[] {1}, new double[] {1, 0.5});
    refused("must rise", () -> Weighting.band(2, 1));
    refused("must rise", () -> Weighting.band(Double.NaN, 1));
    refused("Nyquist", () -> system.truncated(2, Weighting.band(7, 8)));
    refused(
        "outputWeight has 1 input and 1 output, but must have 2 inputs",
        () -> system.truncated(2, Weighting.ofOutput(lag.withSampleTime(0.5))));
    refused("inputWeight is in continuous time", () -> system.truncated(2, Weighting.ofInput(lag)));
    refused(
        "pole -2.0, but a weight must be stable",
        () ->
            system.truncated(
                2,
                Weighting.ofInput(
                    StateSpace.ofTransferFunction(new double[] {1}, new double[] {1, 2})
                        .withSampleTime(0.5))));
  }

  static void refused(String cause, ThrowingCallable call) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(call)
        .withMessageContaining(cause);
  }
}
