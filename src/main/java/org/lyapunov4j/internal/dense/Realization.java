package org.lyapunov4j.internal.dense;

import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.stream.Stream;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;

/** The matrices of a system, which have been checked. */
public record Realization(Pencil pencil, Block b, Block c, Block d) {
  /** The number of states. */
  public int order() {
    return pencil.order();
  }

  /**
   * The system {@code left A right}, {@code left B}, {@code C right}, for bases with {@code left E
   * right = I}.
   */
  public Realization projected(Block left, Block right) {
    return with(times(left, pencil.a(), right), times(left, b), times(c, right), d);
  }

  /** Another system in the same kind of time, with E = I. */
  public Realization with(Block newA, Block newB, Block newC, Block newD) {
    return new Realization(new Pencil(newA, null, pencil.discrete()), newB, newC, newD);
  }

  /** The system that is zero, with the same inputs and outputs. */
  public Realization withoutStates() {
    return with(
        Block.zeros(0, 0),
        Block.zeros(0, b.columns()),
        Block.zeros(c.rows(), 0),
        Block.zeros(c.rows(), b.columns()));
  }

  /** This system plus a multiple of another, which has the same inputs and outputs. */
  public Realization plus(double weight, Realization other) {
    return new Realization(
        beside(pencil, other.pencil),
        Algebra.above(b, other.b),
        Algebra.beside(c, Algebra.times(weight, other.c)),
        Algebra.plus(d, weight, other.d));
  }

  /** This system, whose outputs drive the next. Its states come first. */
  public Realization then(Realization next) {
    Pencil both = beside(pencil, next.pencil);
    both.a().put(order(), 0, times(next.b, c));
    return new Realization(
        both,
        Algebra.above(b, times(next.b, d)),
        Algebra.beside(times(next.d, c), next.c),
        times(next.d, d));
  }

  /** Two pencils that are not coupled. */
  public static Pencil beside(Pencil first, Pencil second) {
    Block e =
        first.e() == null && second.e() == null
            ? null
            : Algebra.diagonal(
                Algebra.orIdentity(first.e(), first.order()),
                Algebra.orIdentity(second.e(), second.order()));
    return new Pencil(Algebra.diagonal(first.a(), second.a()), e, first.discrete());
  }

  /** The system whose transfer matrix is the transpose. */
  public Realization transposed() {
    return new Realization(pencil.transposed(), c.transposed(), b.transposed(), d.transposed());
  }

  /** The same system with E divided out. */
  public Realization withoutE() {
    Block e = pencil.e();
    return e == null ? this : with(Algebra.divide(e, pencil.a()), Algebra.divide(e, b), c, d);
  }

  /**
   * The continuous-time system with {@code z = (1 + s) / (1 - s)}, of a discrete one with E = I. It
   * has the same gains and the same Gramians.
   */
  public Realization bilinear() {
    Block one = Block.identity(order());
    Block solved =
        Algebra.divide(
            Algebra.plus(pencil.a(), 1, one),
            Algebra.beside(Algebra.beside(one, Algebra.plus(pencil.a(), -1, one)), b));
    int n = order();
    Block input = Algebra.columns(solved, Algebra.range(2 * n, solved.columns()));
    return new Realization(
        new Pencil(Algebra.columns(solved, Algebra.range(n, 2 * n)), null, false),
        Algebra.times(Math.sqrt(2), input),
        Algebra.times(Math.sqrt(2), times(c, Algebra.columns(solved, Algebra.range(0, n)))),
        Algebra.plus(d, -1, times(c, input)));
  }

  /**
   * The controllable canonical form, in continuous time. The denominator is monic, and no shorter
   * than the numerator.
   */
  public static Realization ofTransferFunction(double[] numerator, double[] denominator) {
    int n = denominator.length - 1;
    double[] padded = new double[n + 1];
    System.arraycopy(numerator, 0, padded, padded.length - numerator.length, numerator.length);
    return new Realization(
        new Pencil(
            Algebra.of(n, n, (i, j) -> i == 0 ? 0 - denominator[j + 1] : i == j + 1 ? 1 : 0),
            null,
            false),
        Algebra.of(n, 1, (i, j) -> i == 0 ? 1 : 0),
        Algebra.of(1, n, (i, j) -> Math.fma(-padded[0], denominator[j + 1], padded[j + 1])),
        new Block(new double[] {padded[0]}, 1, 1));
  }

  /** The same for inputs that are mixtures of these. */
  public Realization withInputs(Block mixture) {
    return new Realization(pencil, times(b, mixture), c, times(d, mixture));
  }

  /** Whether every entry is finite. */
  public boolean isFinite() {
    return pencil.isFinite()
        && Stream.of(b, c, d).allMatch(block -> Double.isFinite(block.largest()));
  }
}
