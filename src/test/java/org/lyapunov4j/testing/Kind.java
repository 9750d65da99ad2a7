package org.lyapunov4j.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;

/** One cell of the grid of equations. */
public record Kind(boolean discrete, boolean generalized, boolean transposed) {
  public static List<Kind> all() {
    return IntStream.range(0, 8)
        .mapToObj(k -> new Kind((k & 1) != 0, (k & 2) != 0, (k & 4) != 0))
        .toList();
  }

  /** Dense, not normal, with complex eigenvalues, stable and well conditioned. */
  public Problem stable(Random random, int n) {
    SimpleMatrix g = Dense.gaussian(random, n, n).divide(Math.sqrt(n + 4));
    SimpleMatrix e = Dense.identity(n).plus(0.2 / Math.sqrt(n + 4), Dense.gaussian(random, n, n));
    return problem(discrete ? g.scale(0.45) : g.minus(Dense.identity(n).scale(2)), e);
  }

  /** The E is ignored for a standard equation. */
  public Problem problem(SimpleMatrix a, SimpleMatrix e) {
    return new Problem(this, a, generalized ? e : Dense.identity(a.getNumRows()));
  }

  /** The E is ignored for a standard equation. */
  public Lyapunov equation(Matrix a, Matrix e) {
    Lyapunov equation;
    if (generalized) {
      equation = discrete ? Lyapunov.discrete(a, e) : Lyapunov.continuous(a, e);
    } else {
      equation = discrete ? Lyapunov.discrete(a) : Lyapunov.continuous(a);
    }
    return transposed ? equation.transposed() : equation;
  }

  public SimpleMatrix op(SimpleMatrix matrix) {
    return transposed ? matrix.transpose() : matrix;
  }

  /** op(K)' op(K) */
  public SimpleMatrix gram(SimpleMatrix factor) {
    return op(factor).transpose().mult(op(factor));
  }
}
