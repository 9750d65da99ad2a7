package org.lyapunov4j.bench;

import static org.lyapunov4j.testing.Dense.block;

import java.util.List;
import java.util.function.Supplier;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaledEquation;
import org.lyapunov4j.internal.equilibration.StateSizes;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.verification.BackwardError;

/** For the benchmark: all the work that equilibration and the check add to one solve. */
public final class ScalingCost {
  private ScalingCost() {}

  /** {@code e} is null for a standard equation. */
  public static Supplier<Object> of(Matrix a, Matrix e, Matrix c, Matrix x) {
    Pencil pencil = new Pencil(block(a), e == null ? null : block(e), false);
    Equation equation = new Equation(pencil, false, block(c), false);
    SchurSolver once = new SchurCache(pencil, null).first();
    Block solved = ScaledEquation.forSolving(equation, once.pencils()).scale(block(x));
    Block unknown = block(x);
    return () -> {
      System.arraycopy(solved.data(), 0, unknown.data(), 0, solved.data().length);
      ScaledEquation scaling =
          ScaledEquation.forSolving(equation, new SchurCache(pencil, null).first().pencils());
      StateSizes sizes = StateSizes.of(scaling.scaled(), unknown);
      return List.of(new BackwardError(scaling, sizes, 1).value(), scaling.unscale(unknown, 1));
    };
  }

  /** The check alone. */
  public static Supplier<Object> ofCheck(Matrix a, Matrix e, Matrix c, Matrix x) {
    Pencil pencil = new Pencil(block(a), e == null ? null : block(e), false);
    ScaledEquation scaling =
        ScaledEquation.forSolving(
            new Equation(pencil, false, block(c), false),
            new SchurCache(pencil, null).first().pencils());
    Block solved = scaling.scale(block(x));
    return () -> new BackwardError(scaling, StateSizes.of(scaling.scaled(), solved), 1).value();
  }
}
