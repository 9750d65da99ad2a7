package org.lyapunov4j.internal.weighting;

import java.util.List;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** {@code (s - A)^-1 b} at many points s, as one Sylvester equation on the Schur form of A. */
final class Resolvents {
  private final SchurCache sylvester;
  private final boolean checked;

  /** With {@code transposed} it is that of A'. */
  Resolvents(SchurCache forms, boolean transposed, List<Complex> points, boolean checked) {
    this.checked = checked;
    Block shifts = Block.zeros(2 * points.size(), 2 * points.size());
    for (int k = 0; k < points.size(); k++) {
      Complex s = points.get(k);
      shifts.put(
          2 * k,
          2 * k,
          new Block(new double[] {-s.real(), s.imaginary(), -s.imaginary(), -s.real()}, 2, 2));
    }
    this.sylvester = forms.with(!transposed, new Pencil(shifts, null, false));
  }

  /** For one column of a matrix, the real and then the imaginary part at each point. */
  Block of(Block right, int column) {
    Block c =
        Algebra.of(
            right.rows(),
            sylvester.sides().right().order(),
            (i, j) -> j % 2 == 0 ? -right.get(i, column) : 0);
    return solve(new Equation(sylvester.sides(), c, Equation.Kind.SYLVESTER), sylvester, checked);
  }

  static Block solve(Equation equation, SchurCache forms, boolean checked) {
    return checked
        ? Driver.solve(equation, forms, Engine.FAST, ComputedSolution::unknown)
        : Driver.solveUnchecked(equation, forms);
  }

  /**
   * Those of a balanced A, which needs no scaling. In discrete time too, the equations on them have
   * the continuous form.
   */
  static SchurCache formsOf(Block a) {
    return new SchurCache(new Pencil(a, null, false), null)
        .startingFrom(pencil -> ScaleFactors.identity(pencil.order()));
  }
}
