package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Sides;

/** Says which eigenvalues make an equation singular. */
public final class Singularities {
  private static final String WITHIN_ROUNDING = " to within the rounding errors of the matrices";

  private Singularities() {}

  static String explain(Status status) {
    return status.spectra.areOne()
        ? ofLyapunov(status)
        : ofSylvester(status.spectra.map(Status::listOf), status.flags.has(Flag.DISCRETE));
  }

  private static String ofLyapunov(Status status) {
    boolean discrete = status.flags.has(Flag.DISCRETE);
    List<Eigenvalue> values = status.eigenvalues();
    if (values.stream().allMatch(value -> value.beta() == 0)
        && !status.flags.has(Flag.GENERALIZED)) {
      // SB03QD and SB03SD do not return the eigenvalues.
      return "two eigenvalues" + relation(discrete) + ", or nearly";
    }
    double negligibleBeta = negligibleBeta(values);
    for (Eigenvalue one : values) {
      if (one.beta() == 0 && (!discrete || one.alphaReal() == 0)) {
        return explainSmallBeta(one);
      }
      if (!discrete && one.beta() <= negligibleBeta) {
        return "E is nearly singular, and has made the eigenvalue " + one;
      }
    }
    return closestPair(Sides.both(values), discrete)
        .map(pair -> "eigenvalues " + pair.left() + " and " + pair.right())
        .map(pair -> pair + relation(discrete) + WITHIN_ROUNDING)
        .orElse("E is singular, or nearly");
  }

  /** For the eigenvalues of a complex pencil, which has the adjoint on one side of X. */
  public static String ofComplexLyapunov(List<Eigenvalue> values, boolean discrete) {
    UnaryOperator<Eigenvalue> conjugate =
        value -> new Eigenvalue(value.alphaReal(), -value.alphaImaginary(), value.beta());
    double negligibleBeta = negligibleBeta(values);
    return values.stream()
        .filter(value -> value.beta() <= negligibleBeta && (!discrete || hasVanishingPair(values)))
        .findFirst()
        .map(Singularities::explainSmallBeta)
        .or(
            () ->
                closestPair(new Sides<>(values, values.stream().map(conjugate).toList()), discrete)
                    .map(
                        pair ->
                            "eigenvalue "
                                + pair.left()
                                + " and the conjugate of eigenvalue "
                                + conjugate.apply(pair.right())
                                + relation(discrete)
                                + WITHIN_ROUNDING))
        .orElse("E is singular, or nearly");
  }

  /** For the eigenvalues on the two sides of X. */
  public static String ofSylvester(Sides<List<Eigenvalue>> values, boolean discrete) {
    boolean generalized = !values.all(each -> each.stream().allMatch(value -> value.beta() == 1));
    if (generalized && hasVanishingPair(values.left())) {
      return "the pencil A - lambda E is singular for every lambda";
    }
    if (generalized && hasVanishingPair(values.right())) {
      return "the pencil B - lambda F is singular for every lambda";
    }
    String bothInfinite = "E and F are both singular, so both pencils have an infinite eigenvalue";
    if (values.all(
        each ->
            each.stream().mapToDouble(Eigenvalue::beta).min().orElse(1) <= negligibleBeta(each))) {
      return bothInfinite;
    }
    String both =
        generalized
            ? "eigenvalue %s of (A, E) and eigenvalue %s of (B, F)"
            : "eigenvalue %s of A and eigenvalue %s of B";
    return closestPair(values, discrete)
        .map(
            pair ->
                both.formatted(pair.left(), pair.right()) + relation(discrete) + WITHIN_ROUNDING)
        .orElse(bothInfinite);
  }

  static double negligibleBeta(List<Eigenvalue> values) {
    return negligible(values, Eigenvalue::beta);
  }

  static String explainSmallBeta(Eigenvalue value) {
    if (value.beta() != 0) {
      return "E is singular to working precision, and has made the eigenvalue " + value;
    }
    return value.alphaReal() == 0
        ? "the pencil A - lambda E is singular for every lambda"
        : "E is singular, so an eigenvalue is infinite";
  }

  private static String relation(boolean discrete) {
    return discrete ? " have a product of 1" : " have a sum of 0";
  }

  private static double negligible(List<Eigenvalue> values, ToDoubleFunction<Eigenvalue> size) {
    return values.size() * Math.ulp(values.stream().mapToDouble(size).max().orElse(0));
  }

  private static boolean hasVanishingPair(List<Eigenvalue> values) {
    ToDoubleFunction<Eigenvalue> alpha =
        value -> Math.abs(value.alphaReal()) + Math.abs(value.alphaImaginary());
    double leastAlpha = negligible(values, alpha);
    double leastBeta = negligibleBeta(values);
    return values.stream()
        .anyMatch(value -> alpha.applyAsDouble(value) <= leastAlpha && value.beta() <= leastBeta);
  }

  /**
   * The finite eigenvalues, one of each side, that come closest to making the operator singular.
   */
  private static Optional<Sides<Eigenvalue>> closestPair(
      Sides<List<Eigenvalue>> values, boolean discrete) {
    double closest = Double.POSITIVE_INFINITY;
    Optional<Sides<Eigenvalue>> pair = Optional.empty();
    for (Eigenvalue one : values.left()) {
      for (Eigenvalue other : values.right()) {
        double gap =
            discrete
                ? Math.abs(one.real() * other.real() - one.imaginary() * other.imaginary() - 1)
                    + Math.abs(one.real() * other.imaginary() + one.imaginary() * other.real())
                : Math.abs(one.real() + other.real())
                    + Math.abs(one.imaginary() + other.imaginary());
        if (gap < closest) {
          closest = gap;
          pair = Optional.of(new Sides<>(one, other));
        }
      }
    }
    return pair;
  }
}
