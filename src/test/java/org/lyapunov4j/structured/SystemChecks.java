package org.lyapunov4j.structured;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.Probes;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Dense;

/** The responses and the poles of a model, and the elimination of its algebraic states. */
final class SystemChecks {
  private final Case on;
  private final StateSpace system;
  private final List<Complex> poles;
  private final double[] frequencies;

  SystemChecks(Case on) {
    this.on = on;
    this.system = on.prepared(on.given.system());
    this.poles = Oracle.poles(on.physical);
    List<Double> rates = rates(on.physical, poles);
    double slowest = rates.get(0);
    double fastest = rates.get(rates.size() - 1);
    double nyquist = on.given.discrete() ? 3 / on.given.sampleTime() : Double.POSITIVE_INFINITY;
    this.frequencies =
        DoubleStream.of(
                0.013 * slowest,
                0.9 * slowest,
                1.3 * Math.sqrt(slowest * fastest),
                1.1 * fastest,
                170 * fastest)
            .map(frequency -> Math.min(frequency, nyquist))
            .toArray();
  }

  /** Of the poles that are not at rest, slowest first, or else just 1. */
  static List<Double> rates(Model model, List<Complex> poles) {
    List<Double> rates =
        poles.stream()
            .map(
                pole -> model.discrete() ? pole.minus(new Complex(1, 0)).modulus() : pole.modulus())
            .filter(rate -> rate > (model.discrete() ? 1e-7 : 0))
            .map(rate -> model.discrete() ? rate / model.sampleTime() : rate)
            .sorted()
            .toList();
    return rates.isEmpty() ? List.of(1.0) : rates;
  }

  void run() {
    attempt("response", () -> checkResponse("response", system));
    attempt("response at rest", this::checkAtRest);
    attempt("poles", this::checkPoles);
    attempt("algebraic states", this::checkAlgebraicStates);
  }

  private void attempt(String subject, Runnable checks) {
    on.attempt(subject, () -> Probes.retries(system), checks);
  }

  static SimpleMatrix valueAt(FrequencyResponse response, int k) {
    return Dense.of(response.real(k)).concatRows(Dense.of(response.imaginary(k)));
  }

  /** The given system is held to each frequency's own size, and one made from it to the largest. */
  private void checkResponse(String subject, StateSpace actual) {
    FrequencyResponse response = actual.frequencyResponse(frequencies);
    List<SimpleMatrix> exact = new ArrayList<>();
    for (double frequency : frequencies) {
      exact.add(Oracle.response(on.given, Oracle.pointOf(on.given, frequency), 0));
    }
    double peak = exact.stream().mapToDouble(Case::largest).max().orElse(0);
    for (int k = 0; k < frequencies.length; k++) {
      Complex z = Oracle.pointOf(on.given, frequencies[k]);
      double floor = Math.max(actual == system ? 1e-12 * peak : peak, 1e-60);
      on.compare(
          subject,
          actual == system ? Case.TOLERANCE : Case.TOLERANCE_OF_DERIVED,
          valueAt(response, k),
          exact.get(k),
          floor,
          () ->
              Oracle.response(
                  (actual == system ? on.given : Model.of(actual)).withOtherLastBits(on.random),
                  z,
                  0));
    }
  }

  /** A channel has the pole if it grows as the point comes nearer. */
  private void checkAtRest() {
    Complex rest = Oracle.pointOf(on.given, 0);
    double rate = on.given.discrete() ? 1 : frequencies[0];
    SimpleMatrix near = Oracle.response(on.physical, rest, 1e-30 * rate);
    SimpleMatrix nearer = Oracle.response(on.physical, rest, 1e-33 * rate);
    SimpleMatrix away = Oracle.response(on.physical, Oracle.pointOf(on.given, frequencies[1]), 0);
    SimpleMatrix actual = Dense.of(system.frequencyResponse(0).magnitude(0));
    for (int k = 0; k < actual.getNumElements(); k++) {
      double exact = Math.abs(nearer.get(k));
      // A channel that is zero everywhere is held to the size of the source.
      double size = Math.max(exact, Case.largest(away) > 1e-60 ? Case.largest(away) : 1);
      int channel = k;
      if (exact > 100 * Math.abs(near.get(k)) && exact > 1e-20) {
        on.require(
            "response at rest", Double.isInfinite(actual.get(k)), actual.get(k) + " at a pole");
      } else {
        // Where the last bits can give a channel the pole, infinity is as right as any value.
        on.judge(
            "response at rest",
            Math.min(1, Math.abs(actual.get(k) - exact) / size),
            () ->
                Math.abs(
                        Math.abs(
                                Oracle.response(
                                        on.physical.withOtherLastBits(on.random),
                                        rest,
                                        1e-33 * rate)
                                    .get(channel))
                            - exact)
                    / size);
      }
    }
  }

  private void checkPoles() {
    List<Complex> actual =
        system.poles().stream()
            .filter(pole -> pole.beta() != 0)
            .map(pole -> new Complex(pole.real(), pole.imaginary()))
            .toList();
    on.require("number of finite poles", actual.size() == poles.size(), actual + " for " + poles);
    if (actual.size() == poles.size()) {
      double largest =
          poles.stream().mapToDouble(Complex::modulus).filter(size -> size > 0).max().orElse(1);
      on.judge(
          "poles",
          distance(poles, actual) / largest,
          () -> distance(poles, Oracle.poles(on.physical.withOtherLastBits(on.random))) / largest);
    }
  }

  /** The largest distance when each pole takes the nearest of the others that is still free. */
  static double distance(List<Complex> poles, List<Complex> others) {
    List<Complex> free = new ArrayList<>(others);
    double worst = 0;
    for (Complex pole : poles) {
      Complex nearest =
          free.stream()
              .min(Comparator.comparingDouble(other -> other.minus(pole).modulus()))
              .orElseThrow();
      free.remove(nearest);
      worst = Math.max(worst, nearest.minus(pole).modulus());
    }
    return worst;
  }

  private void checkAlgebraicStates() {
    int rank = Oracle.rankOfE(on.physical);
    boolean singular = rank < on.given.order();
    if (singular) {
      String refusal = refusalOf(system::stablePart);
      on.require("refusal of a singular E", refusal.contains("withoutAlgebraicStates"), refusal);
    }
    if (rank > poles.size()) {
      String refusal = refusalOf(system::withoutAlgebraicStates);
      on.require("algebraic states", refusal.contains("has index 2"), refusal);
      return;
    }
    StateSpace regular = system.withoutAlgebraicStates();
    on.require(
        "algebraic states", regular.a().rows() == rank, regular.a().rows() + " states for " + rank);
    if (singular) {
      checkResponse("response without them", regular);
    }
    if (regular.a().rows() == rank && rank > 0) {
      new PartsChecks(
              on,
              singular ? on.prepared(regular) : system,
              singular ? Model.of(regular) : on.given,
              poles,
              frequencies)
          .run();
    }
  }

  private static String refusalOf(Runnable call) {
    try {
      call.run();
      return "no refusal";
    } catch (SingularEquationException refusal) {
      return refusal.getMessage();
    }
  }
}
