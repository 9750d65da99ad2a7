package org.lyapunov4j.internal.reduction;

import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.FactorProduct;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.solvers.ScalingSearch;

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
public record HankelValues(
    Coordinates coordinates, double[] values, double rounding, double tolerance)
    implements ScalingSearch.Candidate {
  /** The errors of the factors are some hundred roundings, and values are held to 1e-10. */
  public static final double TOLERANCE = 1e-12;

  /** From the best coordinates. */
  public static HankelValues of(Gramians gramians) {
    Coordinates given = Coordinates.of(gramians);
    return given.search(in(given), HankelValues::in);
  }

  private static HankelValues in(Coordinates coordinates) {
    FactorPair factors = coordinates.gramians().factors();
    Block e = coordinates.system().pencil().e();
    return new HankelValues(
        coordinates,
        FactorProduct.of(factors.left(), e, factors.right()).singularValues(),
        FactorProduct.rounding(factors.left(), e, factors.right()),
        TOLERANCE);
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

  /** An absolute error for each. Where they cannot be measured, it is the largest value. */
  public double[] errors() {
    return new PlainBalancing()
        .errors(coordinates, values)
        .orElseGet(() -> Vectors.of(values.length, k -> values[0]));
  }
}
