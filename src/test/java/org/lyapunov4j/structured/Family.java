package org.lyapunov4j.structured;

import java.math.BigDecimal;
import java.util.Random;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Precise;
import org.lyapunov4j.testing.Structured;

/**
 * Models as engineers build them, in physical units. Their coefficients are short enough for sums
 * to be exact, so a pole that physics puts on the boundary is exactly there.
 */
enum Family {
  NETLIST(Family::netlist),
  FREE_STRUCTURE(random -> structure(random, false)),
  SYMMETRIC_STRUCTURE(random -> structure(random, true)),
  EQUAL_LAGS(Family::lags),
  INTEGRATORS(Family::integrators),
  MARKOV_CHAIN(Family::markovChain),
  SAMPLED_PLANT(Family::sampled),
  COMPANION_FORM(Family::companion);

  private final Function<Random, Model> source;

  Family(Function<Random, Model> source) {
    this.source = source;
  }

  Model draw(Random random) {
    return source.apply(random);
  }

  /** Between two powers of ten, with twelve bits. */
  private static double value(Random random, double from, double to) {
    double value = Math.pow(10, random.nextDouble(from, to));
    double unit = Math.scalb(1.0, Math.getExponent(value) - 11);
    return Math.rint(value / unit) * unit;
  }

  /** Each input and output acts on one of the states in a range. */
  private static SimpleMatrix ports(Random random, int n, int from, int to) {
    SimpleMatrix ports = new SimpleMatrix(n, random.nextInt(1, 3));
    for (int j = 0; j < ports.getNumCols(); j++) {
      ports.set(random.nextInt(from, to), j, 1);
    }
    return ports;
  }

  /** An element between two nodes, of which -1 is the ground. */
  private static void stamp(
      SimpleMatrix matrix, int row, int column, int one, int other, double value) {
    for (int i : new int[] {one, other}) {
      for (int j : new int[] {one, other}) {
        if (i >= 0 && j >= 0) {
          matrix.set(
              row + i, column + j, matrix.get(row + i, column + j) + (i == j ? value : -value));
        }
      }
    }
  }

  /** A branch whose current is a state. */
  private static void branch(SimpleMatrix a, int state, int one, int other) {
    a.set(one, state, -1);
    a.set(state, one, 1);
    if (other >= 0) {
      a.set(other, state, 1);
      a.set(state, other, -1);
    }
  }

  /** Modified nodal analysis of R, L and C around a source of voltage or current: index 0 to 2. */
  private static Model netlist(Random random) {
    int nodes = random.nextInt(2, 6);
    SimpleMatrix a = new SimpleMatrix(8, 8);
    SimpleMatrix e = new SimpleMatrix(8, 8);
    boolean voltage = random.nextInt(4) > 0;
    int n = voltage ? nodes + 1 : nodes;
    if (voltage) {
      branch(a, nodes, 0, -1);
    }
    for (int k = 0, elements = nodes + random.nextInt(4); k < elements; k++) {
      int one = k < nodes ? k : random.nextInt(nodes);
      int other = random.nextInt(-1, one);
      int kind = random.nextInt(4);
      if (kind == 0 && n < 8) {
        branch(a, n, one, other);
        e.set(n, n, value(random, -6, -1));
        n++;
      } else if (kind == 1) {
        stamp(e, 0, 0, one, other, value(random, -11, -5));
      } else {
        stamp(a, 0, 0, one, other, -value(random, -5, 0));
      }
    }
    SimpleMatrix b = new SimpleMatrix(n, 1);
    b.set(voltage ? nodes : 0, voltage ? -1 : 1);
    return new Model(
        a.extractMatrix(0, n, 0, n),
        e.extractMatrix(0, n, 0, n),
        b,
        ports(random, n, 0, n).transpose(),
        0);
  }

  /** A chain of masses that floats, or a ring of equal ones that may be held. */
  private static Model structure(Random random, boolean symmetric) {
    int m = random.nextInt(symmetric ? 3 : 2, 5);
    SimpleMatrix a = Structured.of(2 * m, (i, j) -> j == i + m ? 1 : 0);
    SimpleMatrix e = Dense.identity(2 * m);
    double mass = value(random, -3, 4);
    double spring = value(random, 0, 7);
    double damper =
        random.nextInt(8) == 0
            ? 0
            : value(random, -3, -0.5) * Math.scalb(1.0, Math.getExponent(Math.sqrt(mass * spring)));
    boolean held = symmetric && random.nextBoolean();
    boolean dragged = random.nextInt(3) == 0;
    for (int k = 0; k < m; k++) {
      e.set(m + k, m + k, mass * (symmetric ? 1 : value(random, -1, 1)));
      if (symmetric || k > 0) {
        stamp(a, m, 0, k, (k + m - 1) % m, -spring * (symmetric ? 1 : value(random, -1, 1)));
        stamp(a, m, m, k, (k + m - 1) % m, -damper);
      }
      stamp(a, m, 0, k, -1, held ? -spring : 0);
      stamp(a, m, m, k, -1, held || dragged ? -damper : 0);
    }
    return new Model(
        a, e, ports(random, 2 * m, m, 2 * m), ports(random, 2 * m, 0, 2 * m).transpose(), 0);
  }

  /** A cascade of equal lags, some of them replaced by integrators or by a much faster one. */
  private static Model lags(Random random) {
    int n = random.nextInt(2, 9);
    double rate = value(random, -6, 6);
    double fast = value(random, 1, 7);
    SimpleMatrix a = new SimpleMatrix(n, n);
    for (int k = 0; k < n; k++) {
      int kind = random.nextInt(8);
      a.set(k, k, kind == 0 ? 0 : kind == 1 ? -rate * fast : -rate);
      if (k > 0 && random.nextInt(8) > 0) {
        a.set(k, k - 1, kind == 1 ? rate * fast : rate);
      }
    }
    return new Model(a, null, ports(random, n, 0, 2), ports(random, n, n / 2, n).transpose(), 0);
  }

  /** An A of low rank, beside the mass matrix of linear elements. */
  private static Model integrators(Random random) {
    int n = random.nextInt(3, 8);
    double time = value(random, -8, 8);
    SimpleMatrix a = new SimpleMatrix(n, n);
    for (int k = 0, elements = random.nextInt(1, 3); k < elements; k++) {
      int one = random.nextInt(n);
      stamp(a, 0, 0, one, random.nextInt(-1, one), -value(random, -1, 1));
    }
    SimpleMatrix e =
        Structured.of(n, (i, j) -> i == j ? 4 * time : Math.abs(i - j) == 1 ? time : 0);
    return new Model(a, e, ports(random, n, 0, n), ports(random, n, 0, n).transpose(), 0);
  }

  /** In either kind of time, with rare transitions, and perhaps with a leak or several classes. */
  private static Model markovChain(Random random) {
    int n = random.nextInt(2, 8);
    boolean discrete = random.nextBoolean();
    SimpleMatrix a = discrete ? Dense.identity(n) : new SimpleMatrix(n, n);
    boolean leaks = random.nextInt(3) == 0;
    for (int from = 0; from < n; from++) {
      for (int to = -1; to < n; to++) {
        if (to != from && (to < 0 ? leaks : random.nextInt(5) < 2)) {
          double rate = value(random, -5, -0.9);
          a.set(from, from, a.get(from, from) - rate);
          if (to >= 0) {
            a.set(to, from, rate);
          }
        }
      }
    }
    return new Model(
        a, null, ports(random, n, 0, n), ports(random, n, 0, n).transpose(), discrete ? 1 : 0);
  }

  /** Lags or a structure behind a zero-order hold, sampled up to 10,000 times too fast. */
  private static Model sampled(Random random) {
    Model plant = random.nextBoolean() ? lags(random) : structure(random, random.nextBoolean());
    int n = plant.order();
    double slowest =
        Oracle.poles(plant).stream()
            .mapToDouble(pole -> pole.modulus())
            .filter(rate -> rate > 0)
            .min()
            .orElse(1);
    double fastest =
        Oracle.poles(plant).stream()
            .mapToDouble(pole -> Math.abs(pole.imaginary()))
            .max()
            .orElse(0);
    double time = value(random, -4, 0) / Math.max(slowest, fastest);
    int size = n + plant.b().getNumCols();
    Precise top = Precise.of(plant.fullE()).solve(Precise.of(plant.a().concatColumns(plant.b())));
    SimpleMatrix held =
        Precise.of(size, size, (i, j) -> i < n ? top.get(i, j) : BigDecimal.ZERO)
            .times(time)
            .exponential()
            .rounded();
    return new Model(
        held.extractMatrix(0, n, 0, n), null, held.extractMatrix(0, n, n, size), plant.c(), time);
  }

  /** Of a polynomial with repeated roots, on the boundary and near it. */
  private static Model companion(Random random) {
    int n = random.nextInt(2, 7);
    boolean discrete = random.nextBoolean();
    double scale = Math.scalb(1.0, random.nextInt(-20, 21));
    double[] polynomial = new double[n + 1];
    polynomial[0] = 1;
    double distance = 0;
    for (int k = 0; k < n; k++) {
      if (k == 0 || random.nextInt(3) > 0) {
        distance =
            random.nextInt(4) == 0 ? 0 : Math.scalb(random.nextInt(1, 4), -random.nextInt(1, 8));
      }
      double root = discrete ? 1 - distance : -distance * scale;
      for (int j = k + 1; j > 0; j--) {
        polynomial[j] -= root * polynomial[j - 1];
      }
    }
    SimpleMatrix a = Structured.of(n, (i, j) -> i == 0 ? -polynomial[j + 1] : i == j + 1 ? 1 : 0);
    return new Model(
        a, null, ports(random, n, 0, 1), ports(random, n, 0, n).transpose(), discrete ? 1 : 0);
  }
}
