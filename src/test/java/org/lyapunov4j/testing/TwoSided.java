package org.lyapunov4j.testing;

import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Sylvester;

/** The left-hand side of a Sylvester equation, with the tests' own account of what it means. */
public record TwoSided(
    Variant variant, SimpleMatrix a, SimpleMatrix b, SimpleMatrix e, SimpleMatrix f) {
  /** The three equations. */
  public enum Variant {
    CONTINUOUS,
    DISCRETE,
    GENERALIZED;

    /** Dense, not normal, with complex eigenvalues, and well conditioned. */
    public TwoSided random(Random random, int n, int m) {
      Kind kind = new Kind(this == DISCRETE, this == GENERALIZED, false);
      Problem left = kind.stable(random, n);
      Problem right = kind.stable(random, m);
      return new TwoSided(this, left.a(), right.a(), left.e(), right.e());
    }

    /** With identities for E and F. */
    public TwoSided of(SimpleMatrix a, SimpleMatrix b) {
      return new TwoSided(
          this, a, b, Dense.identity(a.getNumRows()), Dense.identity(b.getNumRows()));
    }
  }

  public Sylvester equation() {
    return switch (variant) {
      case CONTINUOUS -> Sylvester.continuous(Dense.matrix(a), Dense.matrix(b));
      case DISCRETE -> Sylvester.discrete(Dense.matrix(a), Dense.matrix(b));
      case GENERALIZED ->
          Sylvester.generalized(Dense.matrix(a), Dense.matrix(b), Dense.matrix(e), Dense.matrix(f));
    };
  }

  /** The matrices left and right of X in each term. */
  List<SimpleMatrix[]> terms() {
    return variant == Variant.DISCRETE
        ? List.of(new SimpleMatrix[] {a, b}, new SimpleMatrix[] {e.negative(), f})
        : List.of(new SimpleMatrix[] {a, f}, new SimpleMatrix[] {e, b});
  }

  public SimpleMatrix apply(SimpleMatrix x) {
    return switch (variant) {
      case CONTINUOUS -> a.mult(x).plus(x.mult(b));
      case DISCRETE -> a.mult(x).mult(b).minus(x);
      case GENERALIZED -> a.mult(x).mult(f).plus(e.mult(x).mult(b));
    };
  }

  /** The matrix that acts on the columns of X, one under the other. */
  public SimpleMatrix operator() {
    return terms().stream()
        .map(term -> term[1].transpose().kron(term[0]))
        .reduce(SimpleMatrix::plus)
        .orElseThrow();
  }

  public double residual(SimpleMatrix c, SimpleMatrix x) {
    double norm =
        switch (variant) {
          case CONTINUOUS -> a.normF() + b.normF();
          case DISCRETE -> a.normF() * b.normF() + 1;
          case GENERALIZED -> a.normF() * f.normF() + e.normF() * b.normF();
        };
    return apply(x).minus(c).normF() / (norm * x.normF() + c.normF());
  }
}
