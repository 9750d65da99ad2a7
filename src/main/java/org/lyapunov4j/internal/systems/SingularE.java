package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.equation.Units;

/** The verdict that the E of a system is singular, with the part of it that is regular. */
public final class SingularE {
  /** For a singular E the contraction is about 1, and this leaves room for chance. */
  private static final double PLAINLY_REGULAR = 1e-6;

  final Rank rank;

  private SingularE(Rank rank) {
    this.rank = rank;
  }

  /**
   * E is singular if the last bits of its entries can make it so. It also counts as singular if it
   * is that close to it in the units of the whole pencil, as with a mass of 1e-20 beside one of 1,
   * and the solver can do nothing with it.
   */
  public static Optional<SingularE> of(Reductions reductions, BooleanSupplier isRefused) {
    Pencil pencil = reductions.pencil();
    Block e = pencil.e();
    if (e == null || !isPossible(pencil, reductions.first(Engine.FAST).triangularForm())) {
      return Optional.empty();
    }
    Rank rank = Rank.of(Rounded.of(e));
    if (rank.isFull()) {
      Rank inUnits =
          Rank.normwise(Algebra.orIdentity(Units.balancingAfresh(pencil).scale(pencil).e(), 0));
      if (!inUnits.isFull() && isRefused.getAsBoolean()) {

        rank = inUnits;
      }
    }
    return rank.isFull() ? Optional.empty() : Optional.of(new SingularE(rank));
  }

  /** False if the form shows that E is regular, which costs of the order of n^2. */
  static boolean isPossible(Pencil pencil, Form form) {
    Block e = pencil.e();
    Block t = form.t();
    if (e == null || t == null) {
      return false;
    }
    Form ofE = Form.of(null, null, t, null, form.leftBasis(), form.rightBasis());
    Response atZero = Response.contractions(e, null, ofE, List.of(new Complex(0, 0))).get(0);
    return !(atZero.contraction() <= PLAINLY_REGULAR);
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
