package org.lyapunov4j.testing;

import java.math.BigDecimal;
import org.lyapunov4j.StateSpace;

/** A system's zero-order hold over a time, and its Gramian over that time, in 160 digits. */
public record Held(Precise a, Precise b, Precise gramian) {
  /** Van Loan's block exponential over a step that is too short to overflow, and then doubling. */
  public static Held of(StateSpace system, double time) {
    Precise e = Precise.of(Dense.of(system.e()));
    Precise f = e.solve(Precise.of(Dense.of(system.a())));
    Precise g = e.solve(Precise.of(Dense.of(system.b())));
    int n = f.rows();
    int doublings = Math.max(0, Math.getExponent(f.rounded().normF() * time));
    double step = Math.scalb(time, -doublings);
    Precise withNoise = exponential(f, g.times(g.transposed()), f.transposed().times(-1), step);
    Precise withInput = exponential(f, g, Precise.identity(g.columns()).times(0), step);
    Precise a = Precise.of(n, n, withNoise::get);
    Precise b = Precise.of(n, g.columns(), (i, j) -> withInput.get(i, n + j));
    Precise gramian = Precise.of(n, n, (i, j) -> withNoise.get(i, n + j)).times(a.transposed());
    return new Held(a, b, gramian).doubled(doublings);
  }

  /** For a system in discrete time, over {@code 2^doublings} samples. */
  public static Held ofSamples(StateSpace system, int doublings) {
    Precise e = Precise.of(Dense.of(system.e()));
    Precise g = e.solve(Precise.of(Dense.of(system.b())));
    return new Held(e.solve(Precise.of(Dense.of(system.a()))), g, g.times(g.transposed()))
        .doubled(doublings);
  }

  private Held doubled(int times) {
    return times == 0
        ? this
        : new Held(
                a.times(a).flushed(),
                b.plus(1, a.times(b)),
                gramian.plus(1, a.times(gramian).times(a.transposed())))
            .doubled(times - 1);
  }

  private static Precise exponential(Precise first, Precise corner, Precise second, double step) {
    int n = first.rows();
    int order = n + second.rows();
    // The corner enters linearly. A huge one would take so many squarings that no digit is left.
    double weight = Math.min(1, Math.scalb(1.0, power(first) - power(corner)));
    Precise small = corner.times(weight);
    Precise whole =
        Precise.of(
                order,
                order,
                (i, j) ->
                    i < n
                        ? j < n ? first.get(i, j) : small.get(i, j - n)
                        : j < n ? BigDecimal.ZERO : second.get(i - n, j - n))
            .times(step)
            .exponential();
    Precise enlarged = whole.times(1 / weight);
    return Precise.of(order, order, (i, j) -> (i < n && j >= n ? enlarged : whole).get(i, j));
  }

  private static int power(Precise matrix) {
    return Math.getExponent(1 + matrix.rounded().elementMaxAbs());
  }
}
