package org.lyapunov4j;

import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.verification.ComputedSolution;
import org.lyapunov4j.internal.verification.ConditionEstimate;

/** The accuracy of one result by each estimator, computed when it is first asked for. */
final class Accuracies {
  private final Lazy<Accuracy> classic;
  private final Lazy<Accuracy> sharp;

  Accuracies(ComputedSolution result) {
    this.classic = new Lazy<>(() -> estimate(result, Estimator.SLICOT, 0));
    this.sharp = new Lazy<>(() -> estimate(result, Estimator.SHARP, 0));
  }

  Accuracy by(Estimator estimator) {
    return (Checks.present("estimator", 0, estimator) == Estimator.SHARP ? sharp : classic).get();
  }

  /** {@code knownError} is added to the bound. */
  static Accuracy estimate(ComputedSolution result, Estimator estimator, double knownError) {
    return ConditionEstimate.of(result, estimator, figures -> of(figures, estimator, knownError));
  }

  static Accuracy of(ConditionEstimate figures, Estimator estimator, double knownError) {
    return new Accuracy(
        figures.separation(),
        figures.reciprocalCondition(),
        Math.min(1, figures.forwardError() + knownError),
        estimator);
  }
}
