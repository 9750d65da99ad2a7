package org.lyapunov4j.internal.systems;

import static org.lyapunov4j.internal.systems.Algebra.times;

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
  Realization with(Block newA, Block newB, Block newC, Block newD) {
    return new Realization(new Pencil(newA, null, pencil.discrete()), newB, newC, newD);
  }

  /** The sum of two systems with E = I. */
  public Realization plus(Realization other) {
    int n = order() + other.order();
    return with(
        Block.zeros(n, n).put(0, 0, pencil.a()).put(order(), order(), other.pencil.a()),
        Algebra.above(b, other.b),
        Algebra.beside(c, other.c),
        Algebra.plus(d, 1, other.d));
  }

  /** The same for inputs that are mixtures of these. */
  Realization withInputs(Block mixture) {
    return new Realization(pencil, times(b, mixture), c, times(d, mixture));
  }

  /** Whether every entry is finite. */
  public boolean isFinite() {
    return pencil.isFinite()
        && Stream.of(b, c, d).allMatch(block -> Double.isFinite(block.largest()));
  }
}
