package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.Weighting;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Transfer;
import org.lyapunov4j.testing.Weights;

/**
 * Loops, Tustin's rule and weighted truncations on every family in random units, against responses
 * in 160 digits. {@code -Dmodels=500} gives the number of models per family for a long run.
 */
class JobsTest {
  private static final int MODELS = Integer.getInteger("models", 15);

  @Test
  void everyResultHasTheResponseThatItShould() {
    Tally tally = new Tally();
    for (Family family : Family.values()) {
      LongStream.range(0, MODELS)
          .parallel()
          .forEach(seed -> check(new Case(family, seed, false, tally)));
    }
    if (System.getProperty("models") != null) {
      System.out.println(tally);
    }
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.ILL_CONDITIONED)).isLessThan(tally.total(Verdict.RIGHT) / 20);
  }

  private static void check(Case on) {
    List<Double> rates = SystemChecks.rates(on.physical, Oracle.poles(on.physical));
    double w =
        Math.min(
            0.83 * rates.get(on.random.nextInt(rates.size())),
            on.given.discrete() ? 1 / on.given.sampleTime() : Double.MAX_VALUE);
    on.attempt("loop", () -> 0, () -> checkLoop(on, w));
    if (Oracle.rankOfE(on.physical) > Oracle.poles(on.physical).size()) {
      // A higher index has no Gramians and no samples.
      return;
    }
    if (!on.given.discrete()) {
      StateSpace regular = on.given.system().withoutAlgebraicStates();
      on.attempt(
          "Tustin",
          () -> 0,
          () ->
              compare(
                  on, "Tustin", regular.sampledByTustin(0.37 / w, w), w, at(Model.of(regular), w)));
    }
    on.attempt("band", () -> 0, () -> checkTruncation(on, "band", w, null));
    on.attempt(
        "weights",
        () -> 0,
        () ->
            checkTruncation(
                on,
                "weights",
                w,
                channels -> {
                  StateSpace weight = Weights.bandPass(channels, w / 2, 2 * w);
                  return on.given.discrete()
                      ? weight.sampledByTustin(on.given.sampleTime())
                      : weight;
                }));
  }

  /** The real form of a response. */
  private static SimpleMatrix at(Model model, double frequency) {
    SimpleMatrix parts = Oracle.response(model, Oracle.pointOf(model, frequency), 0);
    int p = parts.getNumRows() / 2;
    return parts.concatColumns(parts.rows(p, 2 * p).negative().concatRows(parts.rows(0, p)));
  }

  private static void compare(
      Case on, String subject, StateSpace made, double w, SimpleMatrix exact) {
    Model model = Model.of(made);
    on.compare(
        subject,
        Case.TOLERANCE_OF_DERIVED,
        at(model, w),
        exact,
        1e-60,
        () -> exact.plus(at(model.withOtherLastBits(on.random), w).minus(at(model, w))));
  }

  private static void checkLoop(Case on, double w) {
    StateSpace plant = on.given.system();
    SimpleMatrix g = at(on.given, w);
    SimpleMatrix k =
        Dense.gaussian(on.random, plant.b().columns(), plant.c().rows())
            .scale(1 / Math.max(Case.largest(g), 1e-30));
    StateSpace sensor =
        StateSpace.continuous(
                Matrix.zeros(0, 0),
                Matrix.zeros(0, k.getNumCols()),
                Matrix.zeros(k.getNumRows(), 0))
            .withD(Dense.matrix(k))
            .withSampleTime(plant.sampleTime());
    SimpleMatrix open = g.mult(Dense.identity(2).kron(k));
    compare(on, "series", sensor.then(plant), w, open);
    compare(
        on, "loop", plant.feedback(sensor), w, Dense.identity(g.getNumRows()).plus(open).solve(g));
  }

  /** Without weights it is the two octaves around the frequency. */
  private static void checkTruncation(
      Case on, String subject, double w, IntFunction<StateSpace> weight) {
    StateSpace stable = on.given.system().withoutAlgebraicStates().stablePart();
    if (stable.a().rows() == 0) {
      return;
    }
    StateSpace output = weight == null ? null : weight.apply(stable.c().rows());
    StateSpace input = weight == null ? null : weight.apply(stable.b().columns());
    Truncation found =
        stable.truncated(
            1 + on.random.nextInt(stable.a().rows()),
            weight == null ? Weighting.band(w / 2, 2 * w) : Weighting.of(output, input));
    on.require(subject + " stable", Double.isFinite(found.system().hInfinityNorm()), "it is not");
    StateSpace difference = stable.minus(found.system());
    Model error = Model.of(weight == null ? difference : input.then(difference).then(output));
    double floor = 1e-9 * stable.hInfinityNorm() + 1e-60;
    for (double frequency :
        new double[] {
          w / 2, 0.7 * w, w, 1.3 * w, 2 * w, Math.min(found.peakErrorFrequency(), 1e20 * w)
        }) {
      double exact = Transfer.norm(at(error, frequency));
      double size = found.peakError() + floor;
      double gap =
          frequency == found.peakErrorFrequency()
              ? Math.abs(exact - found.peakError())
              : exact - found.peakError();
      on.judge(
          subject + " peak error",
          gap / size,
          1e-3,
          () ->
              Math.abs(Transfer.norm(at(error.withOtherLastBits(on.random), frequency)) - exact)
                  / size);
    }
  }
}
