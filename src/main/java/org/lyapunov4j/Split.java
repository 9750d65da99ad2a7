package org.lyapunov4j;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Reductions;
import org.lyapunov4j.internal.systems.Parts;
import org.lyapunov4j.internal.systems.Realization;

/**
 * The stable and the unstable part of a system.
 *
 * @param parts null if the system is stable
 */
record Split(StateSpace stable, StateSpace unstable, @Nullable Parts parts) {
  private static final String UNSTABLE_ADVICE =
      " Take the system's stablePart(), or reduce it with truncated() or lyap reduce, which keep"
          + " the unstable part.";
  private static final String SINGULAR_E_ADVICE =
      " Take the system's withoutAlgebraicStates() first.";

  /**
   * A system is stable if it has a Gramian. That also tells a very slow pole from an integrator.
   */
  static Split of(StateSpace system) {
    Realization whole = system.realization();
    try {
      system.controllabilityFactor();
      int inputs = whole.b().columns();
      int outputs = whole.c().rows();
      Realization none =
          new Realization(
              new Pencil(Block.zeros(0, 0), null, system.isDiscrete()),
              Block.zeros(0, inputs),
              Block.zeros(outputs, 0),
              Block.zeros(outputs, inputs));
      return new Split(system, system.like(none), null);
    } catch (UnstableException | SingularEquationException refusal) {
      if (blamesE(refusal)) {
        throw refusal;
      }
    }
    Reductions reductions = system.reductions();
    Parts parts =
        Parts.of(
            whole, reductions.triangularForm(Engine.FAST), reductions.eigenvalues(Engine.FAST));
    return new Split(
        system.like(parts.stable().system()), system.like(parts.unstable().system()), parts);
  }

  /** The factor, or its refusal with the way out. */
  static Factor factorOrAdvise(Lyapunov equation, Matrix b) {
    try {
      return equation.factor(b);
    } catch (UnstableException refusal) {
      throw new UnstableException(
          refusal.getMessage() + UNSTABLE_ADVICE, refusal.info(), refusal.eigenvalue());
    } catch (SingularEquationException refusal) {
      throw new SingularEquationException(
          refusal.getMessage() + (blamesE(refusal) ? SINGULAR_E_ADVICE : UNSTABLE_ADVICE),
          refusal.info(),
          refusal.result(Factor.class).orElse(null));
    }
  }

  private static boolean blamesE(LyapunovException refusal) {
    return Failures.blamesE(String.valueOf(refusal.getMessage()));
  }
}
