package org.lyapunov4j.internal.gramians;

import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.spectrum.SingularE;
import org.lyapunov4j.internal.systems.LinearSystem;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** A system with the factors of its Gramians, or the reason why it has none. */
public final class Gramians {
  private final LinearSystem system;
  private final Lazy<ComputedSolution> controllability = new Lazy<>(() -> factor(true));
  private final Lazy<ComputedSolution> observability = new Lazy<>(() -> factor(false));
  private final Lazy<Optional<ComputedSolution>> factorIfStable =
      new Lazy<>(this::findFactorIfStable);
  private final Lazy<Optional<SingularE>> singularE;

  /** Computes nothing yet. */
  public Gramians(LinearSystem system) {
    this.system = system;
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

  /** Both, for a balancing. */
  public FactorPair factors() {
    return new FactorPair(observability().unknown(), controllability().unknown());
  }

  /** The system that they belong to. */
  public LinearSystem system() {
    return system;
  }

  /**
   * The refusals and the elimination of algebraic states both rest on this, so they always agree.
   */
  public Optional<SingularE> singularE() {
    return singularE.get();
  }

  /**
   * The factor of the controllability Gramian whatever the margin, unless the solver refuses it.
   */
  public Optional<ComputedSolution> tryFactor() {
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
  public void requireRegularE(int info, Optional<ComputedSolution> result) {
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
    return FactorSearch.solve(equation, system.eigenproblem(), system.engine(), factor -> factor);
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
        boundary.leastStable(system.eigenvalues()).filter(pole -> !boundary.isStable(pole));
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
