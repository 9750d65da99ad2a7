package org.lyapunov4j.internal.gramians;

import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Basis;
import org.lyapunov4j.internal.spectrum.Eigenproblem;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** The factor of a Lyapunov equation. If every scaling is refused, another basis is tried. */
public final class FactorSearch {
  /** The relative residual that every other result has. The way back from a basis can spoil it. */
  private static final double LARGEST_RESIDUAL = 1e-14;

  private FactorSearch() {}

  /** The arguments are those of {@link Driver#solve}. */
  public static <T> T solve(
      Equation equation,
      Eigenproblem eigenproblem,
      Engine engine,
      Function<ComputedSolution, T> wrap) {
    try {
      return Driver.solve(equation, eigenproblem.forms(), engine, wrap);
    } catch (UnstableException | SingularEquationException | ConvergenceException refusal) {
      if (!eigenproblem.forms().equilibrates(engine)) {
        throw refusal;
      }
      Basis stable = eigenproblem.stableBasis().orElseThrow(() -> refusal);
      eigenproblem.forms().countRetry();
      // The pencil has been shown to be stable, so it must not be called unstable.
      return inAnotherBasis(equation, eigenproblem.forms(), stable)
          .map(wrap)
          .orElseThrow(
              () ->
                  refusal instanceof UnstableException
                      ? ScalingSearch.failure("The solution")
                      : refusal);
    }
  }

  private static Optional<ComputedSolution> inAnotherBasis(
      Equation equation, SchurCache forms, Basis basis) {
    boolean ofInputs = equation.sides().left().transposed();
    Block given = equation.rightSide();
    Equation same =
        new Equation(
            basis.pencil(),
            ofInputs,
            ofInputs ? basis.ofInputs(given) : basis.ofOutputs(given),
            true);
    SchurSolver first = forms.first();
    return ScalingSearch.unlessRefused(
            () ->
                Driver.solve(
                    same, basis.eigenproblem().forms(), Engine.FAST, ComputedSolution::unknown))
        .map(factor -> takenBack(factor, basis, ofInputs))
        .map(u -> new ComputedSolution(equation, forms, first, first, u, true))
        .filter(found -> found.isAcceptable() && found.residual() < LARGEST_RESIDUAL);
  }

  private static Block takenBack(Block factor, Basis basis, boolean ofInputs) {
    Block u =
        ofInputs
            ? Algebra.reflected(
                Algebra.triangle(Algebra.reflected(Algebra.times(basis.right(), factor))))
            : Algebra.triangle(Algebra.times(factor, basis.left()));
    if (!Double.isFinite(u.largest())) {
      throw Failures.overflow("The solution");
    }
    return u;
  }
}
