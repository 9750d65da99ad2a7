package org.lyapunov4j.internal.norms;

import java.util.Arrays;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.gramians.FactorProduct;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** The H2 norm, from the factor of the controllability Gramian. */
public final class H2Norm {
  private H2Norm() {}

  /** In continuous time it is infinite unless D is zero. */
  public static double of(Gramians gramians) {
    double norm = withoutDirectTerm(gramians);
    for (double value : gramians.system().d().data()) {
      if (value != 0 && !gramians.system().pencil().discrete()) {
        return Double.POSITIVE_INFINITY;
      }
      norm = Math.hypot(norm, value);
    }
    if (!Double.isFinite(norm)) {
      throw Failures.overflow("The H2 norm");
    }
    return norm;
  }

  /** As if D were zero. */
  public static double withoutDirectTerm(Gramians gramians) {
    return Arrays.stream(
            FactorProduct.of(gramians.system().c(), null, factor(gramians).unknown())
                .singularValues())
        .reduce(0, Math::hypot);
  }

  /** The controllability factor, whose refusal says that there is no H2 norm. */
  private static ComputedSolution factor(Gramians gramians) {
    try {
      return gramians.controllability();
    } catch (UnstableException refusal) {
      throw new UnstableException(
          "The system is not stable, so its H2 norm is not finite: its pole "
              + refusal.eigenvalue()
              + " is not inside the stability "
              + (gramians.system().boundary().margin() > 0 ? "margin." : "boundary.")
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
}
