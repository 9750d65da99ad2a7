package org.lyapunov4j.internal.reduction;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.systems.LinearSystem;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.ForwardError;

/** The balancing of a system's own Gramians, whose values are its Hankel singular values. */
public final class PlainBalancing implements Balancing {
  private final double remainder;

  /** For a system that is the user's own. */
  public PlainBalancing() {
    this(0);
  }

  /** For one that differs from it by at most so much, which every bound then includes. */
  public PlainBalancing(double remainder) {
    this.remainder = remainder;
  }

  @Override
  public FactorPair factors(Gramians stable) {
    return stable.factors();
  }

  /** Twice the sum of the values that the order drops. */
  @Override
  public double errorBound(double[] values, int order) {
    double sum = 0;
    for (int k = values.length - 1; k >= order; k--) {
      sum += values[k];
    }
    return 2 * sum + remainder;
  }

  @Override
  public Optional<double[]> errors(Coordinates coordinates, double[] values) {
    Optional<double[]> errors =
        values.length == 0 ? Optional.of(values) : errorsOfFactors(coordinates.gramians(), values);
    // A split and a change of basis have each rounded the matrices.
    for (LinearSystem step :
        Stream.of(coordinates.given(), coordinates.system()).distinct().toList()) {
      Parts origin = step.origin().orElse(null);
      if (origin != null && values.length > 0 && errors.isPresent()) {
        double[] before = errors.get();
        double[] ofStep = SplitErrors.of(step, origin, values);
        Arrays.setAll(before, k -> before[k] + ofStep[k]);
      }
    }
    return errors;
  }

  private static Optional<double[]> errorsOfFactors(Gramians gramians, double[] values) {
    int n = values.length;
    ComputedSolution observability = gramians.observability();
    ForwardError left = observability.measureError();
    ForwardError right = gramians.controllability().measureError();
    if (!left.isKnown() || !right.isKnown()) {
      return Optional.empty();
    }
    // Each factor has a scaling of its own, and E between them takes up both.
    Block e = observability.equation().pencil().e();
    Block middle =
        PowersOfTwo.scaled(
            left.scaling().ofSolution().left(),
            e == null ? Block.identity(n) : e,
            right.scaling().ofSolution().left());
    // The first guess is that each error must be known to the rounding of its Gramian.
    double share = Math.ulp(1.0) / Math.max(left.relative(), right.relative());
    Block found = errorsBesideValues(left.sharpenedTo(share), middle, right.sharpenedTo(share));
    return Optional.of(Vectors.of(n, k -> found.get(k, 0) + Math.abs(found.get(k, 1) - values[k])));
  }

  /** The errors of small values can rest on many digits of those of the Gramians. */
  private static Block errorsBesideValues(ForwardError ofQ, Block e, ForwardError ofP) {
    FactorCall.Errors found =
        new FactorCall(ofQ.unknown(), e, ofP.unknown()).errors(ofQ.words(), ofP.words());
    ForwardError left = ofQ.sharpenedTo(found.toleranceOfQ());
    ForwardError right = ofP.sharpenedTo(found.toleranceOfP());
    return left.overturns(ofQ) || right.overturns(ofP)
        ? errorsBesideValues(left, e, right)
        : found.besideValues();
  }
}
