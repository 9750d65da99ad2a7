package org.lyapunov4j.units;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.Structured;

/** Well-conditioned stable models, in units in which all states have about the same size. */
enum Family {
  DENSE,
  DIAGONAL_E,
  CASCADE,
  /** A cascade whose zeros are rounding errors, which balancing must not blow up. */
  NOISY_CASCADE,
  WEAKLY_COUPLED,
  /** Convection and diffusion on a line, which balancing would make symmetric. */
  FLOW,
  /** Masses and springs on a line, with a full mass matrix if there is an E. */
  CHAIN;

  Problem problem(Kind kind, Random random, int n) {
    Problem dense = kind.stable(random, n);
    return switch (this) {
      case DENSE -> dense;
      case DIAGONAL_E ->
          kind.problem(dense.a(), Structured.of(n, (i, j) -> i == j ? 1 + random.nextDouble() : 0));
      case CASCADE -> coupled(dense, random, 1, 0);
      case NOISY_CASCADE -> coupled(dense, random, 1, 1e-17);
      case WEAKLY_COUPLED -> coupled(dense, random, 1e-7, 1e-7);
      case FLOW ->
          inTime(
              kind,
              Structured.of(n, (i, j) -> i == j ? -2.5 : i == j + 1 ? 1.6 : i == j - 1 ? 0.4 : 0),
              Structured.of(n, (i, j) -> i == j ? 1 : Math.abs(i - j) == 1 ? 0.1 : 0));
      case CHAIN -> chain(kind, random, n / 2);
    };
  }

  private static Problem coupled(Problem dense, Random random, double forward, double back) {
    int n = dense.order();
    int size = 1 + random.nextInt(n / 2);
    SimpleMatrix weights =
        Structured.of(n, (i, j) -> i / size == j / size ? 1 : i < j ? forward : back);
    SimpleMatrix shuffle =
        random.nextBoolean() ? Dense.identity(n) : Structured.permutation(random, n);
    return dense
        .kind()
        .problem(
            shuffle.mult(dense.a().elementMult(weights)).mult(shuffle.transpose()),
            shuffle.mult(dense.e().elementMult(weights)).mult(shuffle.transpose()));
  }

  private static Problem chain(Kind kind, Random random, int masses) {
    SimpleMatrix neighbours = Structured.of(masses, (i, j) -> Math.abs(i - j) == 1 ? 1 : 0);
    SimpleMatrix one = Dense.identity(masses);
    SimpleMatrix a = new SimpleMatrix(2 * masses, 2 * masses);
    SimpleMatrix e = Dense.identity(2 * masses);
    a.insertIntoThis(0, masses, one);
    a.insertIntoThis(masses, 0, neighbours.minus(one.scale(2.5)));
    a.insertIntoThis(
        masses,
        masses,
        Structured.of(masses, (i, j) -> i == j ? -0.1 - 0.2 * random.nextDouble() : 0));
    e.insertIntoThis(masses, masses, one.plus(0.25, neighbours));
    return inTime(kind, a, e);
  }

  /** A discrete model comes from the bilinear transformation. */
  private static Problem inTime(Kind kind, SimpleMatrix a, SimpleMatrix mass) {
    Problem continuous = kind.problem(a, mass);
    if (!kind.discrete()) {
      return continuous;
    }
    SimpleMatrix next = continuous.e().plus(0.5, a);
    SimpleMatrix now = continuous.e().plus(-0.5, a);
    return kind.problem(kind.generalized() ? next : now.solve(next), now);
  }
}
