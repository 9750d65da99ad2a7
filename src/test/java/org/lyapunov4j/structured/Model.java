package org.lyapunov4j.structured;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Structured;

/**
 * The matrices of a system.
 *
 * @param e null for the identity
 * @param sampleTime zero for continuous time
 */
record Model(
    SimpleMatrix a,
    SimpleMatrix e,
    SimpleMatrix b,
    SimpleMatrix c,
    SimpleMatrix d,
    double sampleTime) {
  Model(SimpleMatrix a, SimpleMatrix e, SimpleMatrix b, SimpleMatrix c, double sampleTime) {
    this(a, e, b, c, new SimpleMatrix(c.getNumRows(), b.getNumCols()), sampleTime);
  }

  static Model of(StateSpace system) {
    return new Model(
        Dense.of(system.a()),
        Dense.of(system.e()),
        Dense.of(system.b()),
        Dense.of(system.c()),
        Dense.of(system.d()),
        system.sampleTime());
  }

  int order() {
    return a.getNumRows();
  }

  boolean discrete() {
    return sampleTime > 0;
  }

  SimpleMatrix fullE() {
    return e == null ? Dense.identity(order()) : e;
  }

  StateSpace system() {
    StateSpace system =
        StateSpace.continuous(Dense.matrix(a), Dense.matrix(b), Dense.matrix(c))
            .withD(Dense.matrix(d))
            .withSampleTime(sampleTime);
    return e == null ? system : system.withE(Dense.matrix(e));
  }

  /**
   * With the states and equations shuffled, in units of up to 2^30 either way that are scattered or
   * drift along the states. Unless they are {@code exact} powers of two, the last bits change.
   */
  Model inRandomUnits(Random random, boolean exact) {
    int n = order();
    double spread = new double[] {0, 5, 20, 30}[random.nextInt(4)];
    double drift = random.nextInt(4) == 0 ? random.nextDouble(-2, 2) * spread / n : 0;
    double[][] factors = new double[2][n];
    for (int k = 0; k < 2 * n; k++) {
      double power = drift != 0 ? drift * (k % n) : spread * random.nextDouble(-1, 1);
      factors[k / n][k % n] = Math.pow(2, exact ? Math.rint(power) : power);
    }
    SimpleMatrix order =
        random.nextBoolean() ? Structured.permutation(random, n) : Dense.identity(n);
    SimpleMatrix right = SimpleMatrix.diag(factors[0]).mult(order);
    SimpleMatrix left =
        order
            .transpose()
            .mult(Structured.of(n, (i, j) -> i != j ? 0 : 1 / factors[e == null ? 0 : 1][i]));
    SimpleMatrix scaled = left.mult(a).mult(right);
    if (e == null) {
      // A change of units leaves the diagonal as it is.
      SimpleMatrix shuffled = order.transpose().mult(a).mult(order);
      for (int k = 0; k < n; k++) {
        scaled.set(k, k, shuffled.get(k, k));
      }
    }
    return new Model(
        scaled,
        e == null ? null : left.mult(e).mult(right),
        left.mult(b),
        c.mult(right),
        d,
        sampleTime);
  }

  Model withOtherLastBits(Random random) {
    return new Model(
        jolt(random, a),
        e == null ? null : jolt(random, e),
        jolt(random, b),
        jolt(random, c),
        d,
        sampleTime);
  }

  static SimpleMatrix jolt(Random random, SimpleMatrix matrix) {
    SimpleMatrix changed = matrix.copy();
    for (int k = 0; k < matrix.getNumElements(); k++) {
      changed.set(k, matrix.get(k) * (1 + random.nextInt(-2, 3) * 0x1p-52));
    }
    return changed;
  }
}
