package org.lyapunov4j.testing;

import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;

/** The left-hand side of an equation, with the tests' own account of what it means. */
public record Problem(Kind kind, SimpleMatrix a, SimpleMatrix e) {
  public int order() {
    return a.getNumRows();
  }

  public Lyapunov equation() {
    return kind.equation(Dense.matrix(a), Dense.matrix(e));
  }

  public StateSpace system(SimpleMatrix b, SimpleMatrix c) {
    Matrix[] m = Stream.of(a, b, c, e).map(Dense::matrix).toArray(Matrix[]::new);
    StateSpace system =
        kind.discrete()
            ? StateSpace.discrete(m[0], m[1], m[2])
            : StateSpace.continuous(m[0], m[1], m[2]);
    return kind.generalized() ? system.withE(m[3]) : system;
  }

  public SimpleMatrix apply(SimpleMatrix x) {
    SimpleMatrix opA = kind.op(a);
    SimpleMatrix opE = kind.op(e);
    return kind.discrete()
        ? opA.transpose().mult(x).mult(opA).minus(opE.transpose().mult(x).mult(opE))
        : opA.transpose().mult(x).mult(opE).plus(opE.transpose().mult(x).mult(opA));
  }

  public double residual(SimpleMatrix c, SimpleMatrix x) {
    double normA = a.normF();
    double normE = kind.generalized() ? e.normF() : 1;
    double bound =
        (kind.discrete() ? normA * normA + normE * normE : 2 * normA * normE) * x.normF()
            + c.normF();
    return bound == 0 ? 0 : apply(x).minus(c).normF() / bound;
  }

  public double factorResidual(SimpleMatrix b, SimpleMatrix u) {
    return residual(kind.gram(b).negative(), kind.gram(u));
  }
}
