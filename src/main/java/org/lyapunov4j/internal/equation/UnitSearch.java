package org.lyapunov4j.internal.equation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;

/**
 * What follows a failed check, for every kind of result: the same computation in other units.
 *
 * <p>A and E alone cannot always tell the right units. A weak coupling looks like a strong one in
 * other units, and a drift of units along a chain looks like a flow along it. So the units that a
 * result itself suggests come first, and then those of {@link Reductions#alternatives}.
 */
public final class UnitSearch<T extends UnitSearch.Trial> {
  /** A state that has drowned in rounding errors needs more than one round to show its size. */
  private static final int MOST_ROUNDS = 3;

  /** A result from one choice of units, with its check against the matrices as they were given. */
  public interface Trial {
    /** The measured error over the largest one that is no reason to try other units. */
    double excess();

    /** Whether the result may leave the library, if no units do better. */
    boolean isAcceptable();

    /** Units in which the states of this result would all have about the same size. */
    default Optional<Sides<Units>> suggestion() {
      return Optional.empty();
    }
  }

  private final Reductions reductions;
  private final Function<Reduction, Optional<T>> compute;
  private final List<Sides<Units>> tried = new ArrayList<>();
  private T best;
  private Reduction ofBest;

  private UnitSearch(
      Reductions reductions, Function<Reduction, Optional<T>> compute, T first, Reduction used) {
    this.reductions = reductions;
    this.compute = compute;
    this.best = first;
    this.ofBest = used;
    tried.add(used.units());
  }

  /**
   * The first trial that passes, or else the best one, which may not be acceptable.
   *
   * @param used the reduction that gave the first
   * @param compute gives nothing for units that have no result
   */
  public static <T extends Trial> T best(
      T first, Reduction used, Reductions reductions, Function<Reduction, Optional<T>> compute) {
    if (passes(first)) {
      return first;
    }
    UnitSearch<T> search = new UnitSearch<>(reductions, compute, first, used);
    search.follow(first);
    for (Lazy<Reduction> alternative : reductions.alternatives()) {
      if (!passes(search.best)) {
        search.tryOut(alternative.get()).filter(search::isPromising).ifPresent(search::follow);
      }
    }
    return search.best;
  }

  /** The trial, if it is acceptable. {@code subject} names its result in the exception. */
  public static <T extends Trial> T accepted(String subject, T trial) {
    if (!trial.isAcceptable()) {
      throw failure(subject);
    }
    return trial;
  }

  /** For a result that no units have made acceptable. */
  public static ConvergenceException failure(String subject) {
    return new ConvergenceException(
        subject
            + " failed the check against the given matrices, in the given units and in every other"
            + " choice that was tried. The model is too ill conditioned or too badly scaled for"
            + " double precision.",
        0);
  }

  private static boolean passes(Trial trial) {
    return trial.excess() <= 1;
  }

  private void follow(T start) {
    Optional<T> last = Optional.of(start);
    for (int round = 0; round < MOST_ROUNDS && !passes(best); round++) {
      last =
          last.flatMap(Trial::suggestion)
              .map(units -> reductions.in(units, ofBest))
              .flatMap(this::tryOut)
              .filter(this::isPromising);
    }
  }

  @SuppressWarnings("ReferenceEquality") // It asks whether the last trial became the best.
  private boolean isPromising(T trial) {
    return trial == best || !best.isAcceptable();
  }

  private Optional<T> tryOut(Reduction reduction) {
    if (tried.stream().anyMatch(known -> Units.areNear(known, reduction.units()))
        || !reduction.isFinite()) {
      return Optional.empty();
    }
    tried.add(reduction.units());
    reductions.countRetry();
    Optional<T> trial = compute.apply(reduction);
    if (trial.filter(this::isBetter).isPresent()) {
      best = trial.get();
      ofBest = reduction;
    }
    return trial;
  }

  private boolean isBetter(T trial) {
    if (passes(trial) || trial.isAcceptable() == best.isAcceptable()) {
      return trial.excess() < best.excess() || Double.isNaN(best.excess());
    }
    return trial.isAcceptable();
  }
}
