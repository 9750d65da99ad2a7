package org.lyapunov4j.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.systems.WeightedTruncationTest.refused;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Dense;

/** Cascades against the products of their factors. */
class ZerosAndPolesTest {
  private static List<Eigenvalue> roots(double... parts) {
    return IntStream.range(0, parts.length / 2)
        .boxed()
        .flatMap(
            k ->
                DoubleStream.of(parts[2 * k + 1], -parts[2 * k + 1] + 0.0)
                    .distinct()
                    .mapToObj(imaginary -> new Eigenvalue(parts[2 * k], imaginary, 1)))
        .toList();
  }

  private static void assertHasResponse(
      StateSpace system,
      List<Eigenvalue> zeros,
      List<Eigenvalue> poles,
      double gain,
      double... frequencies) {
    FrequencyResponse response = system.frequencyResponse(frequencies);
    for (int k = 0; k < frequencies.length; k++) {
      Complex point = Boundary.of(system.isDiscrete()).pointAt(frequencies[k]);
      Complex exact = new Complex(gain, 0);
      for (int j = 0; j < poles.size(); j++) {
        Complex gap = point.minus(new Complex(poles.get(j).real(), poles.get(j).imaginary()));
        double square = gap.modulus() * gap.modulus();
        exact =
            exact
                .times(new Complex(gap.real() / square, -gap.imaginary() / square))
                .times(
                    j < zeros.size()
                        ? point.minus(new Complex(zeros.get(j).real(), zeros.get(j).imaginary()))
                        : new Complex(1, 0));
      }
      assertThat(
              new Complex(response.real(k).get(0, 0), response.imaginary(k).get(0, 0))
                  .minus(exact)
                  .modulus())
          .as("at %s", frequencies[k])
          .isLessThan(1e-10 * exact.modulus());
    }
  }

  /** Butterworth's filter of order 20, as a band-pass that is 1% wide. */
  @ParameterizedTest
  @CsvSource({"1, false", "6e6, false", "0.3, true"})
  void aNarrowBandPassOfOrderFortyKeepsItsResponse(double centre, boolean discrete) {
    double width = 0.01 * centre;
    DoubleStream.Builder parts = DoubleStream.builder();
    for (int k = 0; k < 20; k++) {
      Complex half = Complex.polar(width / 2, Math.PI / 2 + Math.PI * (k + 0.5) / 20);
      Complex square = new Complex(centre * centre, 0).minus(half.times(half));
      Complex root =
          Complex.polar(
              Math.sqrt(square.modulus()), Math.atan2(square.imaginary(), square.real()) / 2);
      Complex s = half.plus(root.times(new Complex(0, 1)));
      Complex pole = discrete ? Complex.polar(Math.exp(s.real()), s.imaginary()) : s;
      parts.add(pole.real()).add(pole.imaginary());
    }
    List<Eigenvalue> poles = roots(parts.build().toArray());
    List<Eigenvalue> zeros =
        IntStream.range(0, discrete ? 40 : 20)
            .mapToObj(k -> new Eigenvalue(discrete ? k < 20 ? 1 : -1 : 0, 0, 1))
            .toList();
    double gain = Math.pow(discrete ? width / 2 : width, 20);
    StateSpace filter =
        StateSpace.ofZerosAndPoles(zeros, poles, gain).withSampleTime(discrete ? 1 : 0);
    // Sections with a direct term keep no digits where the gain is under 1e-60, as it is near z =
    // -1.
    assertHasResponse(
        filter,
        zeros,
        poles,
        gain,
        DoubleStream.of(0.1, 0.9, 0.994, 0.995, 0.998, 1, 1.004, 1.005, 1.02, discrete ? 2 : 10)
            .map(share -> share * centre)
            .toArray());
    assertThat(filter.hInfinityNorm()).isCloseTo(1, within(discrete ? 0.5 : 1e-8));
    assertThat(filter.truncatedWithin(1e-6).peakError()).isLessThan(1e-6);
  }

  @Test
  void everyKindOfSectionHasItsResponse() {
    List<List<Eigenvalue>> poles =
        List.of(
            roots(-1, 0, -2, 0, -2, 0, 0, 0), roots(-1, 3, -2, 0, -0.5, 0), roots(-1, 1e-9, -4, 2));
    List<List<Eigenvalue>> zeros =
        List.of(
            roots(),
            roots(3, 0),
            roots(0, 2),
            roots(0, 2, -7, 0),
            roots(0, 2, 1, 1),
            roots(1, 0, 2, 0, 3, 0, 4, 0));
    poles.forEach(
        ofPoles ->
            zeros.forEach(
                ofZeros ->
                    assertHasResponse(
                        StateSpace.ofZerosAndPoles(ofZeros, ofPoles, -2.5),
                        ofZeros,
                        ofPoles,
                        -2.5,
                        0.3,
                        1.9,
                        40)));
    assertThat(StateSpace.ofZerosAndPoles(List.of(), List.of(), 3).d())
        .isEqualTo(Dense.matrix("3"));
  }

  @Test
  void badRootsAreNamed() {
    refused(
        "-1.0+2.0i without its conjugate",
        () -> StateSpace.ofZerosAndPoles(List.of(), List.of(new Eigenvalue(-1, 2, 1)), 1));
    refused("only 1 poles", () -> StateSpace.ofZerosAndPoles(roots(1, 1), roots(-1, 0), 1));
    refused(
        "finite", () -> StateSpace.ofZerosAndPoles(List.of(), List.of(new Eigenvalue(1, 0, 0)), 1));
    refused("gain is NaN", () -> StateSpace.ofZerosAndPoles(List.of(), List.of(), Double.NaN));
  }
}
