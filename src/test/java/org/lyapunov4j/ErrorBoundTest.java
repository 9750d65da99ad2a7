package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Example;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Problem;

/**
 * The error bounds, the measured error and refinement on the CTLEX and DTLEX families, against
 * 70-digit solutions. Prints the figures of docs/accuracy.md.
 */
@Tag("slow")
class ErrorBoundTest {
  private final Map<Estimator, List<String>> tooLow = new EnumMap<>(Estimator.class);
  private final List<Double> errorRatios = new ArrayList<>();
  private final Map<Integer, List<Double>> refinedByCondition = new TreeMap<>();
  private int judged;
  private int informative;
  private int refused;
  private double worstError;

  private record Claim(Matrix x, double error, Function<Estimator, Accuracy> accuracy) {
    static Claim of(Object result) {
      return result instanceof Solution solution
          ? new Claim(solution.x(), solution.error(), solution::accuracy)
          : new Claim(
              ((Factor) result).x(), ((Factor) result).error(), ((Factor) result)::accuracy);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFiguresHoldAgainstTheTrueError(boolean discrete) {
    for (Estimator estimator : Estimator.values()) {
      tooLow.put(estimator, new ArrayList<>());
    }
    for (Example example : Example.all(discrete)) {
      Problem problem = example.problem();
      SimpleMatrix exact = Kronecker.solve(problem, example.c());
      refine(
          example,
          judge(example, () -> problem.equation().solve(matrix(example.c())), exact),
          exact);
      if (example.b().getNumRows() > 0) {
        judge(
            example,
            () -> problem.equation().factor(matrix(example.b())),
            Kronecker.solveFactored(problem, example.b()));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %d results, %d with a bound under 1, too low: %s; %d more refused;"
            + " %d errors measured, from %.3f to %.3f times the truth%n",
        discrete ? "DTLEX" : "CTLEX",
        judged,
        informative,
        tooLow,
        refused,
        errorRatios.size(),
        Collections.min(errorRatios),
        Collections.max(errorRatios));
    refinedByCondition.forEach(
        (decade, errors) ->
            System.out.printf(
                Locale.ROOT,
                "Condition up to 1e%d (99 for any): %d refined, %d did not converge, worst error"
                    + " %.1e%n",
                decade,
                errors.size(),
                errors.stream().filter(error -> error.isNaN()).count(),
                errors.stream().filter(error -> !error.isNaN()).max(Double::compare).orElse(0.0)));
    assertThat(tooLow.get(Estimator.SHARP)).isEmpty();
    assertThat(informative).isGreaterThan(judged / 2);
    assertThat(worstError).as("the families reach hard cases").isGreaterThan(1e-3);
    assertThat(errorRatios).hasSizeGreaterThan(50);
  }

  /** Returns the result, or null if it was refused. */
  private Object judge(Example example, Supplier<Object> attempt, SimpleMatrix exact) {
    Object result;
    try {
      result = attempt.get();
    } catch (SingularEquationException | UnstableException e) {
      refused++;
      if (e instanceof SingularEquationException singular) {
        double error =
            singular
                .result(Object.class)
                .map(found -> Dense.error(Claim.of(found).x(), exact))
                .orElse(1.0);
        worstError = Math.max(worstError, error);
      }
      return null;
    }
    Claim claim = Claim.of(result);
    double error = Dense.error(claim.x(), exact);
    judged++;
    worstError = Math.max(worstError, error);
    if (error > 1e-14) {
      assertThat(claim.error()).as(example.name()).isBetween(error / 3, error * 3);
      errorRatios.add(claim.error() / error);
    }
    informative += claim.accuracy().apply(Estimator.SHARP).forwardError() < 1 ? 1 : 0;
    for (Estimator estimator : Estimator.values()) {
      double bound = claim.accuracy().apply(estimator).forwardError();
      if (bound < Math.min(1, error)) {
        tooLow.get(estimator).add(example.name() + ": " + bound + " < " + error);
      }
    }
    return result;
  }

  private void refine(Example example, Object result, SimpleMatrix exact) {
    double condition = Kronecker.operatorCondition(example.problem());
    int decade = condition <= 1e4 ? 4 : condition <= 1e8 ? 8 : condition <= 1e12 ? 12 : 99;
    if (result == null) {
      assertThat(condition).as(example.name()).isGreaterThan(1e12);
      return;
    }
    double error;
    try {
      error = Dense.error(((Solution) result).refined().x(), exact);
      assertThat(error).as(example.name()).isLessThan(1e-15);
    } catch (ConvergenceException allowedPastTheLimit) {
      assertThat(condition).as(example.name()).isGreaterThan(1e12);
      error = Double.NaN;
    }
    refinedByCondition.computeIfAbsent(decade, key -> new ArrayList<>()).add(error);
  }
}
