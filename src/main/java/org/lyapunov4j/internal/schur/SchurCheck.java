package org.lyapunov4j.internal.schur;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidSchurFormException;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * Checks a Schur form from a user or from the reference on one vector, at a cost of order n^2. The
 * default engine checks its own forms.
 */
public final class SchurCheck {
  /**
   * A computed form is off by n eps at most, which is 4e-12 at the largest order, and a wrong one
   * by about 1.
   */
  private static final double MISMATCH = 1e-11;

  private SchurCheck() {}

  /** Refuses a user's basis that is not orthogonal. */
  public static void requireOrthogonal(String name, Block basis) {
    double[] probe = Vectors.probe(basis.rows());
    double gap = relativeGap(probe, Vectors.times(basis, false, Vectors.times(basis, true, probe)));
    if (!(gap <= MISMATCH)) {
      throw new InvalidSchurFormException(
          name, 0, "is not orthogonal: it departs from that by " + gap);
    }
  }

  /** Refuses a user's form that is not that of the pencil. */
  public static void requireFormOf(SchurFactors form, Pencil pencil) {
    if (pencil.order() != form.s().rows() || (pencil.e() == null) != (form.t() == null)) {
      throw new InvalidSchurFormException(
          "form",
          0,
          "is of order "
              + form.s().rows()
              + (form.t() == null ? " without" : " with")
              + " an E, but the equation is of order "
              + pencil.order()
              + (pencil.e() == null ? " without" : " with")
              + " one");
    }
    check(form, pencil, fault -> new InvalidSchurFormException("form", 0, fault));
  }

  /** The same for a form that the reference has computed. */
  static void requireReferenceFormOf(SchurFactors form, Pencil pencil) {
    String message =
        "The Schur form of the reference SLICOT %s. The default engine may solve this equation.";
    check(form, pencil, fault -> new ReferenceFailureException(message.formatted(fault), 0));
  }

  private static void check(
      SchurFactors form, Pencil pencil, Function<String, LyapunovException> failure) {
    Optional<String> fault =
        fault("A", pencil.a(), form.s(), form).or(() -> fault("E", pencil.e(), form.t(), form));
    if (fault.isPresent()) {
      throw failure.apply(fault.get());
    }
  }

  private static Optional<String> fault(
      String name, @Nullable Block original, @Nullable Block triangular, SchurFactors form) {
    if (original == null || triangular == null) {
      return Optional.empty();
    }
    // Half of the matrices' size comes off before the product and half after, so that none
    // overflows.
    int half = -Math.getExponent(Math.max(original.largest(), triangular.largest())) / 2;
    double[] probe = Vectors.scaled(Vectors.probe(original.rows()), half);
    double[] left = Vectors.times(original, false, Vectors.times(form.rightBasis(), false, probe));
    double[] right =
        Vectors.times(form.leftBasis(), false, Vectors.times(triangular, false, probe));
    double gap = relativeGap(Vectors.scaled(left, half), Vectors.scaled(right, half));
    return gap <= MISMATCH
        ? Optional.empty()
        : Optional.of("does not reproduce " + name + ": the relative difference is " + gap);
  }

  private static double relativeGap(double[] one, double[] other) {
    double gap = 0;
    double size = 1;
    for (int i = 0; i < one.length; i++) {
      gap = Math.max(gap, Math.abs(one[i] - other[i]));
      size = Math.max(size, Math.abs(one[i]));
    }
    return gap / size;
  }
}
