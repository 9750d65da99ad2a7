package org.lyapunov4j;

import java.util.function.Function;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.equation.Units;

/** Gives the tests of other packages a hold on the choice of units. */
public final class Probes {
  private Probes() {}

  public static StateSpace startingFrom(StateSpace system, Function<Pencil, Units> units) {
    return system.startingFrom(units);
  }

  public static Sylvester startingFrom(Sylvester equation, Function<Pencil, Units> units) {
    Reductions reductions = equation.reductions().startingFrom(units);
    return new Sylvester(reductions, Engine.FAST);
  }

  public static int retries(StateSpace system) {
    return system.reductions().retries();
  }

  public static int retries(Sylvester equation) {
    return equation.reductions().retries();
  }
}
