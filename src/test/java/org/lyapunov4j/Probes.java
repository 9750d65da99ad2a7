package org.lyapunov4j;

import java.util.function.Function;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.norms.PeakError;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.Balancing;
import org.lyapunov4j.internal.reduction.HankelValues;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.stability.Stability;

/** Gives the tests of other packages a hold on the choice of scale factors. */
public final class Probes {
  private Probes() {}

  public static SparseBlock block(SparseMatrix matrix) {
    return matrix.block();
  }

  public static StateSpace startingFrom(StateSpace system, Function<Pencil, ScaleFactors> units) {
    return new StateSpace(system.system().startingFrom(units));
  }

  public static Sylvester startingFrom(Sylvester equation, Function<Pencil, ScaleFactors> units) {
    SchurCache forms = equation.forms().startingFrom(units);
    return new Sylvester(forms, Engine.FAST);
  }

  public static Truncation truncated(StateSpace system, Balancing balancing, int order) {
    Stability stability = new Stability(new Gramians(system.system()));
    return new Truncation(
        new BalancedTruncation(stability, balancing, HankelValues.TOLERANCE).toOrder(order),
        PeakError::of);
  }

  public static int retries(StateSpace system) {
    return system.system().forms().retries();
  }

  public static int retries(RiccatiSolution solution) {
    return solution.solution().retries();
  }

  public static int retries(Sylvester equation) {
    return equation.forms().retries();
  }
}
