package org.lyapunov4j.internal.spectrum;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Rank;
import org.lyapunov4j.internal.dense.Rounded;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.Equilibration;
import org.lyapunov4j.internal.schur.SchurCache;

/** A singular E, with the part of it that is regular. */
public final class SingularE {

  /**
   * A singular E has a contraction of about 1, and a sample is this much smaller once in a million.
   * Under it, the n^3 test of the rank is left out.
   */
  private static final double PLAINLY_REGULAR = 1e-6;

  private final Rank rank;

  private SingularE(Rank rank) {
    this.rank = rank;
  }

  /**
   * E is singular if the last bits of its entries can make it so. It also counts as singular if it
   * is that close to it once the whole pencil is equilibrated, as with a mass of 1e-20 beside one
   * of 1, and the solver can do nothing with it.
   */
  public static Optional<SingularE> of(SchurCache forms, BooleanSupplier isRefused) {
    Pencil pencil = forms.pencil();
    Block e = pencil.e();
    if (e == null || !isPossible(pencil, forms.first().triangularForm())) {
      return Optional.empty();
    }
    Rank rank = Rank.of(Rounded.of(e));
    if (rank.isFull()) {
      Rank equilibrated =
          Rank.normwise(
              Algebra.orIdentity(Equilibration.unitFree(pencil).scale(pencil).pencil().e(), 0));
      if (!equilibrated.isFull() && isRefused.getAsBoolean()) {

        rank = equilibrated;
      }
    }
    return rank.isFull() ? Optional.empty() : Optional.of(new SingularE(rank));
  }

  /** For a computation that needs no Schur form of the pencil. */
  public static void requireRegular(Pencil pencil) {
    Block e = pencil.e();
    if (e != null && !Algebra.isRegular(e)) {
      throw new SingularEquationException(
          "E is singular to working precision, so a pole is infinite." + Advice.SINGULAR_E.inJava(),
          0,
          null);
    }
  }

  /** False if the form shows that E is regular, which costs of the order of n^2. */
  static boolean isPossible(Pencil pencil, SchurFactors form) {
    Block e = pencil.e();
    Block t = form.t();
    if (e == null || t == null) {
      return false;
    }
    SchurFactors ofE = SchurFactors.of(null, null, t, null, form.leftBasis(), form.rightBasis());
    Response atZero = Response.contractions(e, null, ofE, List.of(new Complex(0, 0))).get(0);
    return !(atZero.contraction() <= PLAINLY_REGULAR);
  }

  /** Its regular part. */
  public Rank rank() {
    return rank;
  }

  /** The cause, as part of a sentence. */
  public String describe() {
    int found = rank.rows().length;
    return "E is singular to working precision, with rank "
        + found
        + " of "
        + (found + rank.otherRows().length);
  }
}
