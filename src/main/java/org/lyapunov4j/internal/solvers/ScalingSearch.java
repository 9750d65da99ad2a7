package org.lyapunov4j.internal.solvers;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;

/**
 * What follows a failed check, for every kind of result: the same computation under other scalings.
 *
 * <p>A and E alone cannot always tell the right scaling. A weak coupling looks like a strong one in
 * other units, and a drift of units along a chain looks like a flow along it. So the scaling that a
 * result itself suggests comes first, and then those of {@link SchurCache#alternatives}.
 */
public final class ScalingSearch<T extends ScalingSearch.Candidate> {
  /** A result from one scaling, with its check against the matrices as they were given. */
  public interface Candidate {
    /** The measured error over the largest one that is no reason to try another scaling. */
    double errorRatio();

    /** Whether the result may leave the library, if no scaling does better. */
    boolean isAcceptable();

    /** The measured error of the result itself, where the check cannot rank two results. */
    default OptionalDouble forwardError() {
      return OptionalDouble.empty();
    }

    /** A scaling under which the states of this result would all have about the same size. */
    default Optional<Sides<ScaleFactors>> suggestion() {
      return Optional.empty();
    }
  }

  /** The forward errors of equally good results differ by up to this factor. */
  private static final double SCATTER = 4;

  private final SchurCache forms;
  private final Function<SchurSolver, Optional<T>> compute;
  private final List<Sides<ScaleFactors>> tried = new ArrayList<>();
  private T best;
  private SchurSolver ofBest;

  private ScalingSearch(
      SchurCache forms, Function<SchurSolver, Optional<T>> compute, T first, SchurSolver used) {
    this.forms = forms;
    this.compute = compute;
    this.best = first;
    this.ofBest = used;
    tried.add(used.scaleFactors());
  }

  /**
   * The first candidate that passes, or else the best one, which may not be acceptable.
   *
   * @param used the solver that gave the first
   * @param compute gives nothing for a scaling that has no result
   */
  public static <T extends Candidate> T best(
      T first, SchurSolver used, SchurCache forms, Function<SchurSolver, Optional<T>> compute) {
    if (passes(first)) {
      return first;
    }
    ScalingSearch<T> search = new ScalingSearch<>(forms, compute, first, used);
    search.trySuggestionOf(first);
    for (Lazy<SchurSolver> alternative : forms.alternatives()) {
      if (!passes(search.best)) {
        search
            .tryOut(alternative.get())
            .filter(search::isPromising)
            .ifPresent(search::trySuggestionOf);
      }
    }
    return search.best;
  }

  /** The candidate, if it is acceptable. {@code subject} names its result in the exception. */
  public static <T extends Candidate> T accepted(String subject, T candidate) {
    if (!candidate.isAcceptable()) {
      throw failure(subject);
    }
    return candidate;
  }

  /** The exception for a result that no scaling has made acceptable. */
  public static ConvergenceException failure(String subject) {
    return new ConvergenceException(
        subject
            + " failed the check against the given matrices, in the given units and in every other"
            + " choice of units or basis that was tried. The model is too ill conditioned or too"
            + " badly scaled for double precision.",
        0);
  }

  /** Nothing if the solver refuses an equation on the way, or a result fails its check. */
  public static <T> Optional<T> unlessRefused(Supplier<T> computation) {
    try {
      return Optional.of(computation.get());
    } catch (UnstableException
        | SingularEquationException
        | ConvergenceException
        | OverflowException
        | UnderflowException refusal) {
      return Optional.empty();
    }
  }

  private static boolean passes(Candidate candidate) {
    return candidate.errorRatio() <= 1;
  }

  private void trySuggestionOf(T candidate) {
    if (!passes(best)) {
      candidate.suggestion().ifPresent(scaling -> tryOut(forms.scaledBy(scaling, ofBest)));
    }
  }

  @SuppressWarnings("ReferenceEquality") // It asks whether the last candidate became the best.
  private boolean isPromising(T candidate) {
    return candidate == best || !best.isAcceptable();
  }

  private Optional<T> tryOut(SchurSolver solver) {
    if (tried.stream().anyMatch(known -> ScaleFactors.areNear(known, solver.scaleFactors()))
        || !solver.isFinite()) {
      return Optional.empty();
    }
    tried.add(solver.scaleFactors());
    forms.countRetry();
    Optional<T> candidate;
    try {
      candidate = compute.apply(solver);
    } catch (ConvergenceException noForm) {
      // A bad scaling can stall the QZ iteration, and the next one may still serve.
      return Optional.empty();
    }
    if (candidate.filter(next -> isBetter(next) && !losesDigits(next)).isPresent()) {
      best = candidate.get();
      ofBest = solver;
    }
    return candidate;
  }

  private boolean isBetter(T candidate) {
    if (passes(candidate) || candidate.isAcceptable() == best.isAcceptable()) {
      return candidate.errorRatio() < best.errorRatio() || Double.isNaN(best.errorRatio());
    }
    return candidate.isAcceptable();
  }

  private boolean losesDigits(T candidate) {
    OptionalDouble known = best.forwardError();
    return known.isPresent() && candidate.forwardError().orElse(0) > SCATTER * known.getAsDouble();
  }
}
