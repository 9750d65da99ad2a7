package org.lyapunov4j.internal.equation;

import java.util.List;
import java.util.function.Supplier;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;

/** For the benchmark: all the work that the choice of units and the check add to one solve. */
public final class ScalingCost {
  private ScalingCost() {}

  /** {@code e} is null for a standard equation. */
  public static Supplier<Object> of(Matrix a, Matrix e, Matrix c, Matrix x) {
    Pencil pencil = new Pencil(block(a), e == null ? null : block(e), false);
    Equation equation = new Equation(pencil, false, block(c), false);
    Reduction once = new Reductions(pencil, null).first(Engine.FAST);
    Block solved = Scaling.forSolving(equation, once).scale(block(x));
    Block unknown = block(x);
    return () -> {
      System.arraycopy(solved.data(), 0, unknown.data(), 0, solved.data().length);
      Scaling scaling =
          Scaling.forSolving(equation, new Reductions(pencil, null).first(Engine.FAST));
      StateSizes sizes = new StateSizes(scaling.scaled(), unknown);
      return List.of(new BackwardError(scaling, sizes, 1).value(), scaling.unscale(unknown, 1));
    };
  }

  /** The check alone. */
  public static Supplier<Object> ofCheck(Matrix a, Matrix e, Matrix c, Matrix x) {
    Pencil pencil = new Pencil(block(a), e == null ? null : block(e), false);
    Scaling scaling =
        Scaling.forSolving(
            new Equation(pencil, false, block(c), false),
            new Reductions(pencil, null).first(Engine.FAST));
    Block solved = scaling.scale(block(x));
    return () -> new BackwardError(scaling, new StateSizes(scaling.scaled(), solved), 1).value();
  }

  private static Block block(Matrix matrix) {
    return new Block(matrix.toColumnMajor(), matrix.rows(), matrix.columns());
  }
}
