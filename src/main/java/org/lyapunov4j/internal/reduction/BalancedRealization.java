package org.lyapunov4j.internal.reduction;

import static org.lyapunov4j.internal.dense.Algebra.divide;
import static org.lyapunov4j.internal.dense.Algebra.plus;
import static org.lyapunov4j.internal.dense.Algebra.range;
import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.Arrays;
import java.util.Optional;
import org.lyapunov4j.internal.calls.FactorCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.solvers.ScalingSearch;

/** The balanced coordinates of a stable system, and the reduced systems that they give. */
public final class BalancedRealization implements ScalingSearch.Candidate {
  /**
   * Values that agree to this share, about sqrt(eps), count as equal, since rounding mixes their
   * singular vectors.
   */
  private static final double EQUAL = 1e-8;

  /**
   * A value could be noise under this many times the rounding of the factors' product, which is
   * 1e-9 of the largest value unless that product cancels.
   */
  private static final double OVER_ROUNDING = 4e6;

  /** The errors of the factors are some hundred roundings of the largest value. */
  private static final double RESOLVED = 1e-13;

  private final Realization system;
  private final Balancing balancing;
  private final FactorCall.Bases bases;
  private final double[] values;
  private final HankelValues hankel;
  private final Lazy<Optional<double[]>> errors;
  private final double possibleNoise;

  /** Under this a value is measured. A change of basis takes only 16 digits off the noise. */
  private final double doubtful;

  /**
   * The errors of the values are costly, so they are measured only for a value that could be noise.
   *
   * @param tolerance that of {@link HankelValues}
   * @param doubtfulBefore that of the coordinates which have led to these
   */
  private BalancedRealization(
      Coordinates coordinates, Balancing balancing, double tolerance, double doubtfulBefore) {
    this.system = coordinates.system().realization();
    this.balancing = balancing;
    this.bases = balancing.factors(coordinates.gramians()).balancingBases(system.pencil().e());
    this.values = bases.values().data();
    this.hankel = new HankelValues(coordinates, values, bases.rounding(), tolerance);
    this.errors = new Lazy<>(() -> balancing.errors(coordinates, values));
    this.possibleNoise = OVER_ROUNDING * bases.rounding();
    this.doubtful = Math.max(possibleNoise, Math.ulp(1.0) * doubtfulBefore);
  }

  /** From the best coordinates. */
  static BalancedRealization of(Gramians stable, Balancing balancing, double tolerance) {
    Coordinates given = Coordinates.of(stable);
    BalancedRealization own = new BalancedRealization(given, balancing, tolerance, 0);
    return given.search(own, own::in);
  }

  /** The plain balanced states that stand out from rounding errors. */
  public static Projection resolvedStates(Gramians stable) {
    BalancedRealization plain = of(stable, new PlainBalancing(), HankelValues.TOLERANCE);
    long count =
        Arrays.stream(plain.values).filter(value -> value > RESOLVED * plain.largest()).count();
    return plain.coordinates().ofGiven(plain.leading((int) count));
  }

  /** So many leading states, as far as the SVD resolves them. */
  public Projection leading(int order) {
    return truncated(Math.min(order, bases.left().columns()));
  }

  /** The same balancing in other coordinates. */
  BalancedRealization in(Coordinates other) {
    return new BalancedRealization(other, balancing, hankel.tolerance(), doubtful);
  }

  /** The same from other Gramians of the system. */
  BalancedRealization from(Gramians stable) {
    return of(stable, balancing, hankel.tolerance());
  }

  @Override
  public double errorRatio() {
    return hankel.errorRatio();
  }

  @Override
  public boolean isAcceptable() {
    return hankel.isAcceptable();
  }

  /** Those of the system that the projections start from. */
  public Coordinates coordinates() {
    return hankel.coordinates();
  }

  /** The largest value, or zero. */
  double largest() {
    return values.length == 0 ? 0 : values[0];
  }

  /**
   * Whether a gain is at least the largest value, as the peak gain is (Nehari), to within the error
   * of that value.
   */
  boolean isReachedBy(double gain) {
    return gain >= largest() - possibleNoise || gain >= largest() - error(0);
  }

  /** That of the truncation to this order. */
  public double errorBound(int order) {
    return balancing.errorBound(values, order);
  }

  /** The Hankel singular values. */
  double[] values() {
    return values.clone();
  }

  /** The smallest order whose bound is within the tolerance. */
  int orderWithin(double tolerance) {
    int order = values.length;
    while (order > 0 && errorBound(order - 1) <= tolerance) {
      order--;
    }
    return order;
  }

  /** The order, less the last states whose values are noise: no larger than their own errors. */
  int withinRank(int order) {
    int kept = Math.min(order, bases.left().columns());
    while (kept > 0 && values[kept - 1] < doubtful && values[kept - 1] <= error(kept - 1)) {
      kept--;
    }
    return kept;
  }

  /**
   * The largest error among the values that an order drops. It is measured only if it could reach
   * the level, and is zero otherwise.
   */
  double errorOfDropped(int order, double level) {
    return order < values.length && level < doubtful
        ? errors
            .get()
            .map(each -> Arrays.stream(each).skip(order).max().orElse(0))
            .orElse(possibleNoise)
        : 0;
  }

  /** A value that could not be measured is not thereby noise, so only its rounding counts. */
  private double error(int k) {
    return errors.get().map(each -> each[k]).orElse(bases.rounding());
  }

  /** Whether the order cuts between equal values. */
  boolean splitsEqualValues(int order) {
    return order > 0
        && order < bases.left().columns()
        && values[order - 1] - values[order] <= EQUAL * values[order - 1];
  }

  /**
   * The leading states that keep the bound within a multiple of the first value after {@code
   * order}, as far as the SVD resolves them.
   */
  public Projection truncatedBeyond(int order, double share) {
    int wanted = order < values.length ? orderWithin(share * values[order]) : order;
    return leading(Math.max(order, wanted));
  }

  /** The leading states. */
  Projection truncated(int order) {
    Block left = Algebra.columns(bases.left(), range(0, order)).transposed();
    Block right = Algebra.columns(bases.right(), range(0, order));
    return new Projection(system.projected(left, right), left, right);
  }

  /**
   * The singular perturbation of a truncation. It is the truncation of the reciprocal system (Liu
   * and Anderson, Int. J. Control 50, 1989), so the states whose values are noise are never formed.
   */
  Realization matchingDcGain(Projection truncated) {
    Pencil pencil = system.pencil();
    Block e = pencil.e();
    int order = truncated.system().order();
    double point = pencil.boundary().atRest().real();
    Block shifted = plus(pencil.a(), -point, e == null ? Block.identity(pencil.order()) : e);
    Block solved =
        divide(
            shifted,
            Algebra.beside(
                e == null ? truncated.right() : times(e, truncated.right()), system.b()));
    Block inner = times(truncated.left(), e, solved);
    Block outer = times(system.c(), solved);
    int[] states = range(0, order);
    int[] inputs = range(order, solved.columns());
    Block inverse =
        divide(
            Algebra.columns(inner, states),
            Algebra.beside(Block.identity(order), Algebra.columns(inner, inputs)));
    Block mapped = times(Algebra.columns(outer, states), inverse);
    return system.with(
        plus(Algebra.columns(inverse, states), point, Block.identity(order)),
        Algebra.columns(inverse, inputs),
        Algebra.columns(mapped, states),
        plus(
            plus(system.d(), -1, Algebra.columns(outer, inputs)),
            1,
            Algebra.columns(mapped, inputs)));
  }
}
