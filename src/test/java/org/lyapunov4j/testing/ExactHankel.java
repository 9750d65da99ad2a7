package org.lyapunov4j.testing;

import java.math.BigDecimal;
import java.math.MathContext;
import org.ejml.simple.SimpleMatrix;

/** Counts the Hankel singular values above a level, by Sylvester's law of inertia. */
public final class ExactHankel {
  /** With a graded E the values span 50 digits, and their squares twice as many. */
  private static final MathContext DIGITS = new MathContext(150);

  private final BigDecimal[][] p;
  private final BigDecimal[][] pqp;

  /** The system must be controllable. */
  public ExactHankel(Problem problem, SimpleMatrix b, SimpleMatrix c) {
    Kind kind = problem.kind();
    p =
        Kronecker.gramian(
            new Kind(kind.discrete(), kind.generalized(), true).problem(problem.a(), problem.e()),
            b,
            DIGITS);
    BigDecimal[][] q =
        Kronecker.gramian(
            new Kind(kind.discrete(), kind.generalized(), false).problem(problem.a(), problem.e()),
            c,
            DIGITS);
    BigDecimal[][] ep = transposedTimes(Kronecker.exact(problem.e().transpose()), p);
    pqp = transposedTimes(ep, transposedTimes(q, ep));
  }

  /** The number of positive pivots of {@code P E'Q E P - level^2 P}. */
  public int countAbove(double level) {
    int n = p.length;
    BigDecimal square = new BigDecimal(level).pow(2);
    BigDecimal[][] m = new BigDecimal[n][n];
    for (int k = 0; k < n * n; k++) {
      m[k / n][k % n] = pqp[k / n][k % n].subtract(square.multiply(p[k / n][k % n]));
    }
    int count = 0;
    for (int k = 0; k < n; k++) {
      count += m[k][k].signum() > 0 ? 1 : 0;
      for (int i = k + 1; i < n; i++) {
        BigDecimal multiplier = m[i][k].divide(m[k][k], DIGITS);
        for (int j = k + 1; j < n; j++) {
          m[i][j] = m[i][j].subtract(multiplier.multiply(m[k][j]), DIGITS);
        }
      }
    }
    return count;
  }

  private static BigDecimal[][] transposedTimes(BigDecimal[][] a, BigDecimal[][] b) {
    int n = a.length;
    BigDecimal[][] product = new BigDecimal[n][n];
    for (int k = 0; k < n * n; k++) {
      BigDecimal sum = BigDecimal.ZERO;
      for (int l = 0; l < n; l++) {
        sum = sum.add(a[l][k / n].multiply(b[l][k % n]));
      }
      product[k / n][k % n] = sum;
    }
    return product;
  }
}
