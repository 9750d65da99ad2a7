package org.lyapunov4j.internal.equation;

import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Products;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.data.Block;

/**
 * A posed equation, whose matrices have been checked. Every stage takes one.
 *
 * @param rightSide the symmetric C, or B if it is {@code factored}
 * @param factored whether the unknown is the factor U, not X
 */
public record Equation(Pencil pencil, boolean transposed, Block rightSide, boolean factored) {
  int order() {
    return pencil.order();
  }

  Flags flags() {
    return pencil.flags().with(Flag.TRANSPOSED, transposed).with(Flag.FACTORS, factored);
  }

  /** The equation for X with the same left side. */
  Equation withRightSide(Block c) {
    return new Equation(pencil, transposed, c, false);
  }

  /** The routine whose INFO a failure carries. */
  Routine routine() {
    if (pencil.e() == null) {
      return factored ? Routine.SB03OD : Routine.SB03MD;
    }
    return factored ? Routine.SG03BD : Routine.SG03AD;
  }

  /** X, given the unknown. */
  Block solution(Block unknown) {
    return factored ? Products.square(flags(), unknown) : unknown;
  }
}
