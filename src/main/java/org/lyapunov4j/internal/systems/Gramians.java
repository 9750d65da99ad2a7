package org.lyapunov4j.internal.systems;

import java.util.Comparator;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The factors of a system's Gramians and its Hankel singular values, or the reason why it has none.
 */
public final class Gramians {
  private final LinearSystem system;
  private final Lazy<ComputedSolution> controllability = new Lazy<>(() -> factor(true));
  private final Lazy<ComputedSolution> observability = new Lazy<>(() -> factor(false));
  private final Lazy<Optional<ComputedSolution>> factorIfStable =
      new Lazy<>(this::findFactorIfStable);
  private final Lazy<Optional<SingularE>> singularE;
  private final Lazy<HankelValues> hankelValues;
  private final Lazy<double[]> hankelErrors = new Lazy<>(this::findHankelErrors);

  Gramians(LinearSystem system) {
    this.system = system;
    this.hankelValues = new Lazy<>(() -> HankelValues.of(system));
    this.singularE = new Lazy<>(() -> SingularE.of(system.forms(), () -> tryFactor().isEmpty()));
  }

  /** The U of {@code P = U U'}. */
  public ComputedSolution controllability() {
    return withAdvice(controllability);
  }

  /** The U of {@code Q = U'U}. */
  public ComputedSolution observability() {
    return withAdvice(observability);
  }

  /** The values, largest first. */
  public double[] hankelValues() {
    return hankelValues.get().values();
  }

  /** An absolute error for each. Where they cannot be measured, it is the largest value. */
  public double[] hankelErrors() {
    return hankelErrors.get();
  }

  private double[] findHankelErrors() {
    double[] values = hankelValues();
    return hankelValues.get().errors().orElseGet(() -> Vectors.of(values.length, k -> values[0]));
  }

  /** The controllability factor, whose refusal says that there is no H2 norm. */
  ComputedSolution controllabilityForNorm() {
    try {
      return controllability();
    } catch (UnstableException refusal) {
      throw new UnstableException(
          "The system is not stable, so its H2 norm is not finite: its pole "
              + refusal.eigenvalue()
              + " is not inside the stability "
              + (system.boundary().margin() > 0 ? "margin." : "boundary.")
              + " Its stablePart() has a norm.",
          refusal.info(),
          refusal.eigenvalue());
    } catch (SingularEquationException refusal) {
      throw new SingularEquationException(
          "The system has no H2 norm. " + refusal.getMessage(),
          refusal.info(),
          refusal.result(Object.class).orElse(null));
    }
  }

  /**
   * The refusals and the elimination of algebraic states both rest on this, so they always agree.
   */
  Optional<SingularE> singularE() {
    return singularE.get();
  }

  /**
   * The factor of the controllability Gramian whatever the margin, unless the solver refuses it.
   */
  Optional<ComputedSolution> tryFactor() {
    return factorIfStable.get();
  }

  private Optional<ComputedSolution> findFactorIfStable() {
    try {
      return Optional.of(controllability.get());
    } catch (UnstableException | SingularEquationException refusal) {
      return Optional.empty();
    }
  }

  /** Throws if E is singular, with the INFO and any result of the solver. */
  void requireRegularE(int info, Optional<ComputedSolution> result) {
    if (singularE().isPresent()) {
      throw singular(
          singularE().get().describe() + ", so a pole is infinite." + Advice.SINGULAR_E.inJava(),
          info,
          result);
    }
  }

  private SingularEquationException singular(
      String message, int info, Optional<ComputedSolution> result) {
    return new SingularEquationException(
        message, info, result.map(system.settings().wrap()).orElse(null));
  }

  private ComputedSolution factor(boolean ofInputs) {
    Equation equation =
        new Equation(system.pencil(), ofInputs, ofInputs ? system.b() : system.c(), true);
    boolean aimsAtTarget = system.engine() == Engine.FAST && !system.settings().isDraft();
    return FactorSearch.solve(
        equation, system.eigenproblem(), system.engine(), aimsAtTarget, factor -> factor);
  }

  /** The factor, or its refusal with what the user can do instead. */
  private ComputedSolution withAdvice(Lazy<ComputedSolution> source) {
    ComputedSolution factor;
    try {
      factor = source.get();
    } catch (UnstableException refusal) {
      requireRegularE(refusal.info(), Optional.empty());
      throw new UnstableException(
          refusal.getMessage() + Advice.UNSTABLE.inJava(), refusal.info(), refusal.eigenvalue());
    } catch (SingularEquationException refusal) {
      Optional<ComputedSolution> result = refusal.result(ComputedSolution.class);
      requireRegularE(refusal.info(), result);
      throw singular(refusal.getMessage() + Advice.UNSTABLE.inJava(), refusal.info(), result);
    }
    if (factor.isNearSingular()) {
      requireRegularE(0, Optional.of(factor));
    }
    if (system.boundary().margin() > 0) {
      requireMargin(system.boundary());
    }
    return factor;
  }

  private void requireMargin(Boundary boundary) {
    Optional<Eigenvalue> inside =
        system.eigenvalues().stream()
            .min(Comparator.comparingDouble(boundary::distance))
            .filter(pole -> boundary.distance(pole) <= 0);
    if (inside.isPresent()) {
      throw new UnstableException(
          "The system counts as unstable, since its pole "
              + inside.get()
              + " is within the stability margin "
              + boundary.margin()
              + " of the boundary."
              + Advice.UNSTABLE.inJava(),
          0,
          inside.get());
    }
  }
}
