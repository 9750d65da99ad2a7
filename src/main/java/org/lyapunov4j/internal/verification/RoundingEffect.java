package org.lyapunov4j.internal.verification;

import java.util.Arrays;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * What one rounding error in each term of a Lyapunov equation does to its X. No change of units
 * alters it. It costs one solve on the Schur form.
 */
public final class RoundingEffect {
  /** The effect that is reported is exceeded in all but this share of the states. */
  private static final double SHARE_OF_STATES = 0.125;

  private RoundingEffect() {}

  /** On the diagonal of X, relative to each entry. It is zero if it cannot be measured. */
  public static double of(StateSizes states, SchurSolver solver) {
    Equation equation = states.equation();
    double[] sizes = states.sizes().left();
    Block change = equation.newUnknown();
    Status status = solver.solve(equation.withRightSide(noise(equation, sizes)), change);
    status.throwIfOutOfMemory();
    if (!status.hasResult() || status.scale() != 1) {
      return 0;
    }
    double[] effects =
        Vectors.of(
            sizes.length, i -> sizes[i] > 0 ? Math.abs(change.get(i, i)) / sizes[i] / sizes[i] : 0);
    Arrays.sort(effects);
    double effect = effects[(int) (SHARE_OF_STATES * effects.length)];
    return Double.isFinite(effect) ? Math.ulp(0.5) * effect : 0;
  }

  /** The magnitudes of the terms, with pseudo-random signs, in the upper triangle. */
  private static Block noise(Equation equation, double[] sizes) {
    TermSizes terms = new TermSizes(equation.sides().left(), sizes);
    int n = sizes.length;
    double[] noise = Vectors.probe(n * n);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= j; i++) {
        noise[i + j * n] *= terms.ofEntry(i, terms.ofA[j], terms.ofE[j]);
      }
    }
    return new Block(noise, n, n);
  }
}
