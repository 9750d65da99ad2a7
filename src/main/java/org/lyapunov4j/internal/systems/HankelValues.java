package org.lyapunov4j.internal.systems;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.ForwardError;

/**
 * The Hankel singular values of a system, from the factors of its two Gramians in some coordinates.
 * Their check is the cancellation in the product of those factors. It is the roundoff noise gain of
 * the coordinates (Mullis and Roberts, IEEE Trans. Circuits Syst. 23, 1976), which no scaling
 * alters, and which balanced ones make smallest.
 *
 * @param values largest first
 * @param rounding what the rounding of the factors can do to any of them
 * @param tolerance the share of the largest value that this may be
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HankelValues(Coordinates coordinates, double[] values, double rounding, double tolerance)
    implements ScalingSearch.Candidate {
  /** The errors of the factors are some hundred roundings, and values are held to 1e-10. */
  static final double TOLERANCE = 1e-12;

  /** From the best coordinates. */
  static HankelValues of(LinearSystem system) {
    Coordinates given = Coordinates.of(system);
    return given.search(in(given), HankelValues::in);
  }

  private static HankelValues in(Coordinates coordinates) {
    Gramians gramians = coordinates.system().gramians();
    Block left = gramians.observability().unknown();
    Block e = coordinates.system().pencil().e();
    Block right = gramians.controllability().unknown();
    double[] ofStates = lengths(right, true);
    double[] ofEquations = e == null ? ofStates : Vectors.absoluteTimes(e, false, ofStates);
    double[] weights = lengths(left, false);
    double terms =
        Arrays.stream(Vectors.of(weights.length, k -> weights[k] * ofEquations[k])).sum();
    return new HankelValues(
        coordinates,
        FactorProduct.of(left, e, right).singularValues(),
        Math.ulp(1.0) * terms,
        TOLERANCE);
  }

  /** Those of the rows or the columns of an upper triangle, to a factor of sqrt(n). */
  private static double[] lengths(Block u, boolean ofRows) {
    double[] largest = new double[u.rows()];
    for (int j = 0; j < largest.length; j++) {
      for (int i = 0; i <= j; i++) {
        double size = Math.abs(u.get(i, j));
        int k = ofRows ? i : j;
        largest[k] = size > largest[k] ? size : largest[k];
      }
    }
    return largest;
  }

  @Override
  public double errorRatio() {
    return rounding == 0 ? 0 : rounding / (tolerance * values[0]);
  }

  /** Whether or not the values have digits, their errors say so. */
  @Override
  public boolean isAcceptable() {
    return true;
  }

  /** An absolute error for each, or nothing if the Gramians' errors cannot be measured. */
  Optional<double[]> errors() {
    Optional<double[]> errors = values.length == 0 ? Optional.of(values) : errorsOfFactors();
    // A split and a change of basis have each rounded the matrices.
    for (LinearSystem step :
        Stream.of(coordinates.given(), coordinates.system()).distinct().toList()) {
      Parts origin = step.origin;
      if (origin != null && values.length > 0 && errors.isPresent()) {
        double[] before = errors.get();
        double[] ofStep = SplitErrors.of(step, origin, values);
        Arrays.setAll(before, k -> before[k] + ofStep[k]);
      }
    }
    return errors;
  }

  private Optional<double[]> errorsOfFactors() {
    int n = values.length;
    ComputedSolution observability = coordinates.system().gramians().observability();
    ForwardError left = observability.measureError();
    ForwardError right = coordinates.system().gramians().controllability().measureError();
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
    // A large error must be known to the rounding of its Gramian, or its own error hides the small
    // values'.
    double share = Math.ulp(1.0) / Math.max(left.relative(), right.relative());
    Block found =
        Products.singularValueErrors(
            left.unknown(),
            middle,
            right.unknown(),
            left.differenceTo(share),
            right.differenceTo(share));
    return Optional.of(Vectors.of(n, k -> found.get(k, 0) + Math.abs(found.get(k, 1) - values[k])));
  }
}
