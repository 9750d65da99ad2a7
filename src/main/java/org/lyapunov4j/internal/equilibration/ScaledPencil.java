package org.lyapunov4j.internal.equilibration;

import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;

/** A pencil after scaling, with the factors that were applied. */
public record ScaledPencil(ScaleFactors factors, Pencil pencil) {
  /** The sides of an equation, with the scaled pencils in the place of their own. */
  public static Sides<Side> replace(Sides<Side> given, Sides<ScaledPencil> scaled) {
    return given.with(scaled, (side, each) -> new Side(each.pencil, side.transposed()));
  }
}
