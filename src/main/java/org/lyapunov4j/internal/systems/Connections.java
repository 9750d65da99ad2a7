package org.lyapunov4j.internal.systems;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;

/** Systems in series and in a loop. The states of the first come first, and no E is divided out. */
public final class Connections {
  private Connections() {}

  /** The outputs of the first drive the second. */
  public static LinearSystem inSeries(LinearSystem first, LinearSystem second) {
    Ports ports = first.ports();
    ports.requireFit("next", second.ports(), ports.outputs(), Shape.ANY);
    Checks.order("next", 0, first.pencil().order() + second.pencil().order());
    return joined(first, second, first.realization().then(second.realization()));
  }

  /** {@code y = forward(r - back(y))} */
  public static LinearSystem inLoop(LinearSystem forward, LinearSystem back) {
    Ports ports = forward.ports();
    ports.requireFit("sensor", back.ports(), ports.outputs(), ports.inputs());
    Checks.order("sensor", 0, forward.pencil().order() + back.pencil().order());
    int m = ports.inputs();
    int p = ports.outputs();
    // The unknowns are y and the input u of the forward system. Written so, nothing has cancelled
    // yet.
    Block loop = Block.identity(p + m).put(0, p, Algebra.negated(forward.d())).put(p, 0, back.d());
    Block ofStates = Algebra.diagonal(forward.c(), Algebra.negated(back.c()));
    Block right = Algebra.beside(ofStates, Block.zeros(p + m, m).put(p, 0, Block.identity(m)));
    Block signals = solve(loop, right, forward.d(), back.d());
    int n = ofStates.columns();
    Block y = Algebra.rows(signals, Algebra.range(0, p));
    Block driven =
        Algebra.above(
            Algebra.times(forward.b(), Algebra.rows(signals, Algebra.range(p, p + m))),
            Algebra.times(back.b(), y));
    Pencil open = Realization.beside(forward.pencil(), back.pencil());
    return joined(
        forward,
        back,
        new Realization(
            new Pencil(
                Algebra.plus(open.a(), 1, Algebra.columns(driven, 0, n)),
                open.e(),
                open.discrete()),
            Algebra.columns(driven, n, m),
            Algebra.columns(y, 0, n),
            Algebra.columns(y, n, m)));
  }

  private static Block solve(Block loop, Block right, Block forward, Block back) {
    if (forward.largest() == 0 || back.largest() == 0) {
      // The inverse is then 2 I less the matrix, and keeps every zero.
      return Algebra.times(
          Algebra.plus(Algebra.times(2, Block.identity(loop.rows())), -1, loop), right);
    }
    if (!Algebra.isRegular(loop)) {
      throw new InvalidInputException(
          "sensor",
          0,
          "closes an algebraic loop that has no solution: I plus the product of the two direct"
              + " terms D is singular to working precision");
    }
    return Algebra.divideAndRefine(loop, right);
  }

  private static LinearSystem joined(LinearSystem first, LinearSystem second, Realization both) {
    if (!both.isFinite()) {
      throw Failures.overflow("The connected system");
    }
    return first
        .like(both)
        .with(first.engine(), Math.max(first.settings().margin(), second.settings().margin()));
  }
}
