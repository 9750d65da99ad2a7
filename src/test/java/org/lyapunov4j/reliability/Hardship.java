package org.lyapunov4j.reliability;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;

/**
 * The ways in which a pencil can be hard. Half the time the structure is hidden by a change of
 * basis.
 */
enum Hardship {
  REPEATED_PAIRS,
  NEARLY_REAL_PAIRS,
  UNCOUPLED_STATES,
  JORDAN_BLOCK,
  LOPSIDED_PAIRS,
  NEXT_TO_THE_BOUNDARY,
  ON_THE_BOUNDARY,
  GRADED_E,
  SINGULAR_E,
  SINGULAR_PENCIL;

  boolean isAlwaysSolvable() {
    return compareTo(UNCOUPLED_STATES) <= 0;
  }

  Problem problem(Kind kind, Random random, int n) {
    SimpleMatrix s = new SimpleMatrix(n, n);
    SimpleMatrix t = Dense.identity(n);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < j && this != UNCOUPLED_STATES && this != JORDAN_BLOCK; i++) {
        s.set(i, j, 0.2 * random.nextGaussian() / n);
        t.set(i, j, kind.generalized() ? 0.2 * random.nextGaussian() / n : 0);
      }
    }
    for (int j = 0; j < n; j += 2) {
      setPair(kind, random, s, j);
    }
    for (int j = 0; j < n && kind.generalized(); j++) {
      t.set(j, j, this == GRADED_E ? tiny(random, 12) : 1);
    }
    SimpleMatrix a = this == GRADED_E && !kind.discrete() && random.nextBoolean() ? s : t.mult(s);
    if (this == SINGULAR_E || this == SINGULAR_PENCIL) {
      t.set(n - 1, n - 1, 0);
    }
    if (this == SINGULAR_PENCIL) {
      a.setRow(n - 1, 0, new double[n]);
    }
    if (random.nextBoolean()) {
      return kind.problem(a, t);
    }
    SimpleMatrix q = Dense.orthogonal(random, n);
    SimpleMatrix z = (kind.generalized() ? Dense.orthogonal(random, n) : q).transpose();
    return kind.problem(q.mult(a).mult(z), q.mult(t).mult(z));
  }

  private void setPair(Kind kind, Random random, SimpleMatrix s, int j) {
    double margin =
        this == NEXT_TO_THE_BOUNDARY
            ? tiny(random, 17)
            : this == ON_THE_BOUNDARY && j == 0 ? 0 : 0.5;
    double angle =
        switch (this) {
          case REPEATED_PAIRS -> 1;
          case NEARLY_REAL_PAIRS -> tiny(random, 20);
          case NEXT_TO_THE_BOUNDARY ->
              random.nextBoolean() ? tiny(random, 8) : Math.PI - tiny(random, 8);
          case JORDAN_BLOCK -> 0;
          default -> 3 * random.nextDouble();
        };
    double real = kind.discrete() ? (1 - margin) * Math.cos(angle) : -margin;
    double imaginary = kind.discrete() ? (1 - margin) * Math.sin(angle) : angle;
    double balance = this == LOPSIDED_PAIRS ? tiny(random, 6) : 1;
    s.set(j, j, real);
    if (j + 1 < s.getNumRows()) {
      s.set(j + 1, j + 1, real);
      s.set(j, j + 1, this == JORDAN_BLOCK ? 1 : imaginary / balance);
      s.set(j + 1, j, -imaginary * balance);
    }
    if (j > 0 && this == JORDAN_BLOCK) {
      s.set(j - 1, j, 1);
    }
  }

  /** An op(B) that is zero, of low rank, of full rank, or blind to some states. */
  static SimpleMatrix rightFactor(Random random, int n) {
    int m = 1 + random.nextInt(n + 2);
    int rank = random.nextInt(4);
    SimpleMatrix b =
        rank == 3
            ? Dense.gaussian(random, m, n)
            : Dense.gaussian(random, m, rank).mult(Dense.gaussian(random, rank, n));
    for (int j = random.nextBoolean() ? n : 0; j < n; j += 1 + random.nextInt(3)) {
      b.setColumn(j, 0, new double[m]);
    }
    return b;
  }

  private static double tiny(Random random, int mostDigits) {
    return Math.pow(10, -mostDigits * random.nextDouble());
  }
}
