package org.lyapunov4j;

import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.Block;
import org.lyapunov4j.internal.Checks;
import org.lyapunov4j.internal.Lazy;
import org.lyapunov4j.internal.NativeCall;
import org.lyapunov4j.internal.Outcome;
import org.lyapunov4j.internal.Products;
import org.lyapunov4j.internal.Routine;

/**
 * The residual and the accuracy of one claimed solution, each computed when it is first asked for.
 */
final class Verdict {
  /** A sound solver leaves a residual near 1e-16. */
  private static final double WRONG_RESIDUAL = 1e-10;

  private final Lyapunov equation;
  private final boolean factors;
  private final Block c;
  private final Block x;
  private final Lazy<Double> residual;
  private final Lazy<Accuracy> classic;
  private final Lazy<Accuracy> sharp;

  /** With {@code factors}, c and x are B and U. */
  Verdict(Lyapunov equation, boolean factors, Matrix c, Matrix x) {
    this.equation = equation;
    this.factors = factors;
    this.c = c.block();
    this.x = x.block();
    this.residual =
        new Lazy<>(() -> Products.residual(flags(), equation.a(), equation.e(), this.c, this.x));
    this.classic = new Lazy<>(() -> estimate(Estimator.SLICOT));
    this.sharp = new Lazy<>(() -> estimate(Estimator.SHARP));
  }

  double residual() {
    return residual.get();
  }

  Estimator defaultEstimator() {
    return slicotHasFigures() ? Estimator.SLICOT : Estimator.SHARP;
  }

  Accuracy accuracy(Estimator estimator) {
    return (Checks.present("estimator", 0, estimator) == Estimator.SHARP ? sharp : classic).get();
  }

  /** Some releases of SLICOT, and badly scaled data, give wrong results with INFO = 0. */
  void requireSmallResidual() {
    if (!(residual() <= WRONG_RESIDUAL)) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned a result with the relative residual "
              + residual()
              + ", which is no solution. The default engine may solve this equation.",
          0);
    }
  }

  private boolean slicotHasFigures() {
    return !factors && equation.e() == null;
  }

  private int flags() {
    return equation.flags() | (factors ? Bindings.FLAG_FACTORS : 0);
  }

  private Accuracy estimate(Estimator estimator) {
    if (equation.order() == 0) {
      return new Accuracy(Double.MAX_VALUE, 1, 0, estimator);
    }
    // For X = 0 SLICOT gives no separation, and an error of zero whatever C is.
    boolean bySlicot = estimator == Estimator.SLICOT && slicotHasFigures() && x.largest() > 0;
    int flags =
        flags()
            | Bindings.FLAG_WANT_CONDITION
            | Bindings.FLAG_WANT_ERROR
            | (estimator == Estimator.SHARP ? Bindings.FLAG_SHARP : 0);
    Outcome outcome =
        new NativeCall(
                bySlicot ? equation.engine() : Engine.FAST, flags, equation.schurForm().arrays())
            .estimate(equation.a(), equation.e(), c, x, 1);
    Routine routine =
        equation.e() != null
            ? Routine.SG03AD
            : equation.isDiscrete() ? Routine.SB03SD : Routine.SB03QD;
    return outcome.resultOrThrow(
        routine,
        () ->
            new Accuracy(
                outcome.separation().orElse(0),
                outcome.rcond().orElse(0),
                outcome.error().orElse(1),
                estimator));
  }
}
