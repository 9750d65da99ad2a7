package org.lyapunov4j.internal.data;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Something for each side of X. Where one object serves both, as in a Lyapunov equation, what
 * follows from it is worked out once.
 */
public record Sides<T>(T left, T right) {
  /** The same on both sides. */
  public static <T> Sides<T> both(T one) {
    return new Sides<>(one, one);
  }

  /** The function of each. */
  public <R> Sides<R> map(Function<T, R> function) {
    return with(this, (one, same) -> function.apply(one));
  }

  /** The function of each and its counterpart. */
  public <U, R> Sides<R> with(Sides<U> other, BiFunction<T, U, R> function) {
    R first = function.apply(left, other.left);
    return areOne() && other.areOne()
        ? both(first)
        : new Sides<>(first, function.apply(right, other.right));
  }

  /** Whether it holds on both sides. */
  public boolean all(Predicate<T> test) {
    return test.test(left) && (areOne() || test.test(right));
  }

  /** Whether one object serves both sides. */
  @SuppressWarnings("ReferenceEquality") // Equal values would be found by comparing matrices.
  public boolean areOne() {
    return left == right;
  }
}
