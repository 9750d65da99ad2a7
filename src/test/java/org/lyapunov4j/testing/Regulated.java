package org.lyapunov4j.testing;

import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Riccati;

/**
 * The matrices of a Riccati equation, and its solution in 160 digits.
 *
 * @param e null for the identity
 * @param s null for zero
 */
public record Regulated(
    boolean discrete,
    SimpleMatrix a,
    SimpleMatrix b,
    SimpleMatrix q,
    SimpleMatrix r,
    SimpleMatrix e,
    SimpleMatrix s) {
  /** X and K. */
  public record Answer(SimpleMatrix x, SimpleMatrix gain) {}

  /** The same in 160 digits. */
  public record Exact(Precise x, Precise gain) {
    public Answer rounded() {
      return new Answer(x.rounded(), gain.rounded());
    }
  }

  /** Powers of two by which the equations, the states and the inputs are multiplied. */
  public record Units(SimpleMatrix rows, SimpleMatrix states, SimpleMatrix inputs) {
    public Answer of(Answer given) {
      SimpleMatrix back = reciprocal(rows);
      return new Answer(
          back.mult(given.x).mult(back), reciprocal(inputs).mult(given.gain).mult(states));
    }
  }

  public static Regulated of(boolean discrete, String a, String b, String q, String r) {
    return new Regulated(discrete, rows(a), rows(b), rows(q), rows(r), null, null);
  }

  private static SimpleMatrix rows(String text) {
    return Dense.of(matrix(text));
  }

  /** Dense and non-normal, with about half of its modes unstable in continuous time. */
  public static Regulated random(Random random, boolean discrete, int n, int m) {
    SimpleMatrix c = Dense.disc(random, n);
    return new Regulated(
        discrete,
        Dense.disc(random, n).scale(discrete ? 1.1 : 1),
        Dense.gaussian(random, n, m),
        symmetric(c.transpose().mult(c)),
        Dense.positiveDefinite(random, m, 10),
        null,
        null);
  }

  /** The same plant, with its equations mixed by a dense E. */
  public Regulated withRandomE(Random random) {
    int n = a.getNumRows();
    SimpleMatrix mix = Dense.orthogonal(random, n).mult(Dense.positiveDefinite(random, n, 10));
    return new Regulated(discrete, mix.mult(a), mix.mult(b), q, r, mix, s);
  }

  /** With a cross weight that keeps the cost positive. */
  public Regulated withRandomS(Random random) {
    SimpleMatrix cross = Dense.gaussian(random, b.getNumRows(), b.getNumCols()).scale(0.1);
    SimpleMatrix more = symmetric(q.plus(cross.mult(r.solve(cross.transpose()))));
    return new Regulated(discrete, a, b, more, r, e, cross);
  }

  private static SimpleMatrix symmetric(SimpleMatrix nearly) {
    return nearly.plus(nearly.transpose()).divide(2);
  }

  public Riccati equation() {
    Riccati plain =
        discrete
            ? Riccati.discrete(matrix(a), matrix(b), matrix(q), matrix(r))
            : Riccati.continuous(matrix(a), matrix(b), matrix(q), matrix(r));
    Riccati withE = e == null ? plain : plain.withE(matrix(e));
    return s == null ? withE : withE.withS(matrix(s));
  }

  public Units randomUnits(Random random, int spread) {
    SimpleMatrix states = powers(random, a.getNumRows(), spread);
    return new Units(
        e == null ? reciprocal(states) : powers(random, a.getNumRows(), spread),
        states,
        powers(random, b.getNumCols(), spread));
  }

  private static SimpleMatrix powers(Random random, int n, int spread) {
    return Structured.of(
        n, (i, j) -> i == j ? Math.scalb(1.0, random.nextInt(-spread, spread + 1)) : 0);
  }

  private static SimpleMatrix reciprocal(SimpleMatrix diagonal) {
    return Structured.of(diagonal.getNumRows(), (i, j) -> i == j ? 1 / diagonal.get(i, i) : 0);
  }

  public Regulated in(Units units) {
    return new Regulated(
        discrete,
        units.rows.mult(a).mult(units.states),
        units.rows.mult(b).mult(units.inputs),
        units.states.mult(q).mult(units.states),
        units.inputs.mult(r).mult(units.inputs),
        e == null ? null : units.rows.mult(e).mult(units.states),
        s == null ? null : units.states.mult(s).mult(units.inputs));
  }

  public SimpleMatrix fullE() {
    return e == null ? Dense.identity(a.getNumRows()) : e;
  }

  public SimpleMatrix fullS() {
    return s == null ? b.createLike() : s;
  }

  /**
   * The solution that Kleinman's iteration reaches from a gain, by Kronecker solves. Each step
   * finds the cost of the last gain, so a gain that stabilizes leads to the stabilizing X.
   */
  public Answer exact(SimpleMatrix firstGain) {
    return precise(firstGain).rounded();
  }

  /**
   * For an equation without E and S, by doubling, which needs no first gain. Null if the closed
   * loop does not decay.
   */
  public Exact byDoubling() {
    Precise one = Precise.identity(a.getNumRows());
    Precise input = Precise.of(b);
    Precise f = Precise.of(a);
    Precise g = input.times(Precise.of(r).solve(input.transposed()));
    Precise h = Precise.of(q);
    if (!discrete) {
      // Cayley's transform, with a shift that is no pole of any test.
      double shift = 0.7371;
      Precise z = f.plus(-shift, one).solve(one);
      Precise v = f.plus(-shift, one).transposed().plus(1, h.times(z).times(g)).solve(one);
      f = one.plus(2 * shift, v.transposed());
      g = z.times(g).times(v).times(2 * shift);
      h = v.times(h).times(z).times(2 * shift);
    }
    for (int step = 0; f.rounded().elementMaxAbs() > 1e-70; step++) {
      if (step == 80) {
        return null;
      }
      Precise inverse = one.plus(1, g.times(h)).solve(one);
      Precise next = inverse.times(f);
      h = h.plus(1, f.transposed().times(h).times(next));
      g = g.plus(1, f.times(inverse).times(g).times(f.transposed()));
      f = f.times(next).flushed();
    }
    Precise half = input.transposed().times(h);
    return new Exact(
        h,
        discrete
            ? Precise.of(r).plus(1, half.times(input)).solve(half.times(Precise.of(a)))
            : Precise.of(r).solve(half));
  }

  public Exact precise(SimpleMatrix firstGain) {
    Precise inverse = Precise.of(fullE()).solve(Precise.identity(a.getNumRows()));
    Precise f = inverse.times(Precise.of(a));
    Precise g = inverse.times(Precise.of(b));
    Precise cross = Precise.of(fullS());
    Precise gain = Precise.of(firstGain);
    Precise x = null;
    for (int step = 0; step < 3; step++) {
      Precise mixed = cross.times(gain);
      Precise cost =
          Precise.of(q)
              .plus(-1, mixed)
              .plus(-1, mixed.transposed())
              .plus(1, gain.transposed().times(Precise.of(r)).times(gain));
      x = Precise.lyapunov(f.plus(-1, g.times(gain)).transposed(), cost, discrete);
      Precise half = g.transposed().times(x);
      gain =
          (discrete ? Precise.of(r).plus(1, half.times(g)) : Precise.of(r))
              .solve((discrete ? half.times(f) : half).plus(1, cross.transposed()));
    }
    return new Exact(inverse.transposed().times(x).times(inverse), gain);
  }
}
