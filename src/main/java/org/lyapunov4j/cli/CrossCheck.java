package org.lyapunov4j.cli;

import java.util.Locale;
import java.util.function.Function;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;

/**
 * Both engines' answers to one problem.
 *
 * @param difference the largest difference of entries, relative to the largest entry
 * @param tolerance the difference that rounding errors explain
 */
record CrossCheck(Run chosen, Run other, double difference, double tolerance) {
  private static final double ALWAYS_ACCEPTABLE = 1e-10;

  /** Runs both. If both fail, that failure is thrown; if one does, they disagree. */
  static CrossCheck of(Engine engine, Function<Engine, Answer> problem, Progress progress) {
    Engine otherEngine = engine == Engine.FAST ? Engine.REFERENCE : Engine.FAST;
    Object first = attempt(engine, problem, progress);
    Object second = attempt(otherEngine, problem, progress);
    if (first instanceof Run chosen && second instanceof Run other) {
      progress.stage("Comparing");
      return compare(chosen, other);
    }
    if (first instanceof RuntimeException failure && second instanceof RuntimeException) {
      throw failure;
    }
    throw new EnginesDisagreeException(
        describe(engine, first) + " " + describe(otherEngine, second));
  }

  /** A run, or the exception that says why the engine has no answer. */
  private static Object attempt(
      Engine engine, Function<Engine, Answer> problem, Progress progress) {
    try {
      return Run.of(engine, problem, progress);
    } catch (UnstableException
        | SingularEquationException
        | OverflowException
        | UnderflowException
        | ConvergenceException
        | ReferenceFailureException failure) {
      return failure;
    }
  }

  private static String describe(Engine engine, Object attempt) {
    return "["
        + Run.name(engine)
        + "] "
        + (attempt instanceof Run run
            ? String.format(Locale.ROOT, "Solved, with the residual %.2e.", run.residual())
            : ((RuntimeException) attempt).getMessage());
  }

  private static CrossCheck compare(Run chosen, Run other) {
    double difference;
    try {
      difference =
          difference(chosen.answer().comparable().get(), other.answer().comparable().get());
    } catch (OverflowException | UnderflowException onlyFactorsFit) {
      difference = difference(chosen.answer().matrix(), other.answer().matrix());
    }
    double tolerance = ALWAYS_ACCEPTABLE;
    if (difference > tolerance) {
      Answer sounder = (chosen.residual() <= other.residual() ? chosen : other).answer();
      double rcond = sounder.accuracy().apply(Estimator.SHARP).reciprocalCondition();
      tolerance =
          Math.max(tolerance, Math.min(2, 100 * Math.ulp(1.0) * sounder.matrix().rows() / rcond));
    }
    return new CrossCheck(chosen, other, difference, tolerance);
  }

  private static double difference(Matrix one, Matrix other) {
    double gap = 0;
    double size = Double.MIN_VALUE;
    for (int j = 0; j < one.columns(); j++) {
      for (int i = 0; i < one.rows(); i++) {
        gap = Math.max(gap, Math.abs(one.get(i, j) / 2 - other.get(i, j) / 2));
        size = Math.max(size, Math.max(Math.abs(one.get(i, j)), Math.abs(other.get(i, j))));
      }
    }
    return 2 * (gap / size);
  }

  boolean agrees() {
    return difference <= tolerance;
  }
}
