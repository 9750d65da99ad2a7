package org.lyapunov4j.structured;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.Probes;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Oracle.StablePart;
import org.lyapunov4j.testing.Dense;

/** The split of a system with a regular E, the Gramians of its stable part, and its truncations. */
final class PartsChecks {
  private final Case on;
  private final StateSpace system;
  private final Model model;
  private final List<Complex> poles;
  private final double[] frequencies;
  private final int stableOrder;
  private final double smallestGap;
  private final SimpleMatrix[] responses;

  /** The poles are those of the physical model, which has its marginal ones on the boundary. */
  PartsChecks(Case on, StateSpace system, Model model, List<Complex> poles, double[] frequencies) {
    this.on = on;
    this.system = system;
    this.model = model;
    this.poles = poles;
    this.frequencies = frequencies;
    double[] gaps =
        poles.stream()
            .filter(pole -> Oracle.gap(model, pole) > roundingOf(pole))
            .mapToDouble(pole -> Oracle.gap(model, pole))
            .toArray();
    this.stableOrder = gaps.length;
    this.smallestGap = Arrays.stream(gaps).min().orElse(1);
    this.responses =
        Arrays.stream(frequencies).mapToObj(w -> responseOf(model, w)).toArray(SimpleMatrix[]::new);
  }

  /** Sampling has rounded the data, which scatters a double unit root. */
  private double roundingOf(Complex pole) {
    boolean scattered =
        on.family == Family.SAMPLED_PLANT && pole.minus(new Complex(1, 0)).modulus() < 1e-9;
    return scattered ? 1e-9 : 1e-14 * pole.modulus();
  }

  private static SimpleMatrix responseOf(Model model, double frequency) {
    return Oracle.response(model, Oracle.pointOf(model, frequency), 0);
  }

  void run() {
    if (isOpenToDoubt()) {
      on.illConditioned("order of the parts");
      try {
        checkSum();
      } catch (ConvergenceException | SingularEquationException refusal) {
        on.illConditioned("sum of the parts");
      }
      return;
    }
    on.attempt(
        "sum of the parts",
        () -> Probes.retries(system),
        () -> {
          checkSum();
          int found = system.stablePart().a().rows();
          if (found != stableOrder && found == stableOrderAsRounded()) {
            on.illConditioned("order of the parts");
          } else {
            on.require("order of the parts", found == stableOrder, found + " stable for " + poles);
          }
          if (found == stableOrder) {
            on.attempt("peak gain", () -> 0, this::checkPeak);
          }
          if (found == stableOrder && found > 0) {
            StateSpace stable = system.stablePart();
            on.attempt("Hankel values", () -> Probes.retries(stable), this::checkStablePart);
            on.attempt("truncation", () -> Probes.retries(stable), this::checkTruncations);
          }
        });
  }

  private void checkPeak() {
    if (poles.stream().anyMatch(pole -> Math.abs(Oracle.gap(model, pole)) <= roundingOf(pole))) {
      // The rounding of an elimination moves such a pole, so the question goes to the given model.
      StateSpace marginal = model == on.given ? system : on.prepared(on.given.system());
      on.require(
          "peak gain", Double.isInfinite(marginal.peakGain().value()), "finite for " + poles);
    } else {
      new PeakChecks(on, system, model, poles).run();
    }
  }

  /** Removing algebraic states can magnify the rounding of the units past the data's last bits. */
  private long stableOrderAsRounded() {
    return model == on.given
        ? stableOrder
        : Oracle.poles(model).stream().filter(pole -> Oracle.gap(model, pole) > 0).count();
  }

  /** Whether rounding at the scale of the fastest pole, or in the data, reaches the boundary. */
  private boolean isOpenToDoubt() {
    double largest = poles.stream().mapToDouble(Complex::modulus).max().orElse(0);
    return stableOrder > 0
        && (smallestGap < 1e-13 * largest
            || smallestGap
                < 10
                    * SystemChecks.distance(
                        poles, Oracle.poles(model.withOtherLastBits(on.random))));
  }

  /** Each part is rounded to its own size, which may be far above that of the sum. */
  private void checkSum() {
    FrequencyResponse stable = system.stablePart().frequencyResponse(frequencies);
    FrequencyResponse unstable = system.unstablePart().frequencyResponse(frequencies);
    double floor = Math.max(Case.largest(SystemChecks.valueAt(stable, 0)), peak());
    for (int k = 0; k < frequencies.length; k++) {
      double frequency = frequencies[k];
      SimpleMatrix sum = SystemChecks.valueAt(stable, k).plus(SystemChecks.valueAt(unstable, k));
      on.compare(
          "sum of the parts",
          Case.TOLERANCE_OF_DERIVED,
          sum,
          responses[k],
          floor,
          () -> responseOf(jolted(), frequency));
    }
  }

  /** Without the lowest frequency, where integrators would hide all else. */
  private double peak() {
    double peak = Arrays.stream(responses).skip(1).mapToDouble(Case::largest).max().orElse(0);
    // A system that is zero gets the gain that its slowest state could have.
    return peak > 1e-60 ? peak : 1e3 * Math.max(1, 1 / smallestGap);
  }

  private StablePart stablePartOf(Model any) {
    return StablePart.of(any, stableOrder == any.order() ? 0 : smallestGap / 2);
  }

  private void checkStablePart() {
    StateSpace stable = system.stablePart();
    StablePart exact = stablePartOf(model);
    SimpleMatrix values = exact.hankelValues(stableOrder);
    double[] actual = stable.hankelSingularValues();
    double[] errors = stable.hankelSingularValueErrors();
    double floor = values.get(0) > 1e-3 * peak() ? 0 : 1e-3 * peak();
    on.compare(
        "Hankel values",
        tolerance(),
        new SimpleMatrix(actual),
        values,
        floor,
        () -> stablePartOf(jolted()).hankelValues(stableOrder));
    for (int k = 0; k < stableOrder; k++) {
      double error = Math.abs(actual[k] - values.get(k));
      on.require(
          "Hankel errors",
          error <= errors[k] + 1e-20 * Math.max(values.get(0), floor) + Math.ulp(actual[k]),
          errors[k] + " for " + error + " in value " + k + " of " + Arrays.toString(actual));
    }
    if (values.get(0) > 1e-3 * peak()) {
      double norm = stable.withD(Dense.matrix(model.d().createLike())).h2Norm();
      compare(
          "H2 norm",
          new SimpleMatrix(new double[] {norm}),
          exact,
          part -> new SimpleMatrix(new double[] {part.h2Norm()}));
    }
    if (stableOrder == model.order()) {
      compare(
          "Gramians", Dense.of(system.controllabilityGramian()), exact, part -> part.p().rounded());
      compare(
          "Gramians",
          Dense.of(system.observabilityGramian()),
          exact,
          StablePart::observabilityGramian);
    }
  }

  private void compare(
      String subject,
      SimpleMatrix actual,
      StablePart exact,
      Function<StablePart, SimpleMatrix> of) {
    on.compare(
        subject, tolerance(), actual, of.apply(exact), 0, () -> of.apply(stablePartOf(jolted())));
  }

  /**
   * In bad units a split or a factor may be no better than its limit. And the last bit of a lightly
   * damped pole is a large part of its damping, even where zeros in the data protect that.
   */
  private double tolerance() {
    double sharpest =
        poles.stream()
            .filter(pole -> Oracle.gap(model, pole) >= smallestGap)
            .mapToDouble(pole -> pole.modulus() / Oracle.gap(model, pole))
            .max()
            .orElse(1);
    return Math.max(
        on.badUnits ? Case.TOLERANCE_OF_DERIVED : Case.TOLERANCE, 10 * Math.ulp(1.0) * sharpest);
  }

  private Model jolted() {
    return model.withOtherLastBits(on.random);
  }

  private void checkTruncations() {
    double top = system.stablePart().hankelSingularValues()[0];
    double tolerance = top * Math.pow(10, on.random.nextDouble(-18, 0));
    Truncation within = system.truncatedWithin(tolerance);
    on.require(
        "tolerance",
        within.errorBound() <= tolerance || within.adjustment().orElse("").contains("not met"),
        "missed in silence");
    Truncation toOrder = system.truncated(on.random.nextInt(model.order() + 1));
    for (Truncation truncation : List.of(within, toOrder, toOrder.matchingDcGain())) {
      FrequencyResponse reduced = truncation.system().frequencyResponse(frequencies);
      for (int k = 0; k < frequencies.length; k++) {
        double frequency = frequencies[k];
        SimpleMatrix exact = responses[k];
        double size = Math.max(Math.max(top, peak()), Case.largest(exact));
        double error = Case.largest(SystemChecks.valueAt(reduced, k).minus(exact));
        on.judge(
            "truncation",
            (error - 1.0001 * truncation.errorBound()) / size,
            Case.TOLERANCE_OF_DERIVED,
            () -> Case.largest(responseOf(jolted(), frequency).minus(exact)) / size);
      }
    }
  }
}
