package org.lyapunov4j;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.HankelValues;
import org.lyapunov4j.internal.systems.Boundary;
import org.lyapunov4j.internal.systems.Parts;
import org.lyapunov4j.internal.systems.Poles;
import org.lyapunov4j.internal.systems.SingularE;
import org.lyapunov4j.internal.systems.SplitErrors;

/** The factors of a system's Gramians and its Hankel values, or the reason why it has none. */
final class Gramians {
  private static final String UNSTABLE_ADVICE =
      " Take the system's stablePart(), or reduce it with truncated() or lyap reduce, which keep"
          + " the unstable part.";
  private static final String SINGULAR_E_ADVICE =
      " Take the system's withoutAlgebraicStates() first.";

  private final Lyapunov equation;
  private final Boundary boundary;
  private final Lazy<Factor> controllability;
  private final Lazy<Factor> observability;
  private final Lazy<Optional<SingularE>> singularE;
  private final Lazy<double[]> hankelValues = new Lazy<>(this::findHankelValues);
  private final Lazy<double[]> hankelErrors;

  /** {@code origin} is the split whose stable part the system is, if it is one. */
  Gramians(Lyapunov equation, Matrix b, Matrix c, double margin, @Nullable Parts origin) {
    this.equation = equation;
    this.boundary = new Boundary(equation.isDiscrete(), margin);
    this.controllability = new Lazy<>(() -> equation.transposed().factor(b));
    this.observability = new Lazy<>(() -> equation.factor(c));
    this.singularE =
        new Lazy<>(() -> SingularE.of(equation.reductions(), () -> tryFactor().isEmpty()));
    this.hankelErrors = new Lazy<>(() -> findHankelErrors(origin));
  }

  Factor controllability() {
    return advised(controllability::get);
  }

  Factor observability() {
    return advised(observability::get);
  }

  double[] hankelValues() {
    return hankelValues.get();
  }

  double[] hankelErrors() {
    return hankelErrors.get();
  }

  /** The one verdict, on which the refusals and the elimination of algebraic states both rest. */
  Optional<SingularE> singularE() {
    return singularE.get();
  }

  Boundary boundary() {
    return boundary;
  }

  Poles poles() {
    return equation.poles();
  }

  /**
   * The factor of the controllability Gramian whatever the margin, unless the solver refuses it.
   */
  Optional<Factor> tryFactor() {
    try {
      return Optional.of(controllability.get());
    } catch (UnstableException | SingularEquationException refusal) {
      return Optional.empty();
    }
  }

  /** Throws if E is singular, with the INFO and any doubtful result of the solver's refusal. */
  void requireRegularE(int info, @Nullable Factor doubtful) {
    if (singularE().isPresent()) {
      throw new SingularEquationException(
          singularE().get().describe() + ", so a pole is infinite." + SINGULAR_E_ADVICE,
          info,
          doubtful);
    }
  }

  /** The factor, or its refusal with the way out. */
  private Factor advised(Supplier<Factor> source) {
    Factor factor;
    try {
      factor = source.get();
    } catch (UnstableException refusal) {
      requireRegularE(refusal.info(), null);
      throw new UnstableException(
          refusal.getMessage() + UNSTABLE_ADVICE, refusal.info(), refusal.eigenvalue());
    } catch (SingularEquationException refusal) {
      Factor doubtful = refusal.result(Factor.class).orElse(null);
      requireRegularE(refusal.info(), doubtful);
      throw new SingularEquationException(
          refusal.getMessage() + UNSTABLE_ADVICE, refusal.info(), doubtful);
    }
    if (factor.result().wasDoubted()) {
      requireRegularE(0, factor);
    }
    if (boundary.margin() > 0) {
      requireMargin();
    }
    return factor;
  }

  private void requireMargin() {
    Optional<Eigenvalue> inside =
        equation.eigenvalues().stream()
            .min(Comparator.comparingDouble(boundary::gap))
            .filter(pole -> boundary.gap(pole) <= 0);
    if (inside.isPresent()) {
      throw new UnstableException(
          "The system counts as unstable, since its pole "
              + inside.get()
              + " is within the stability margin "
              + boundary.margin()
              + " of the boundary."
              + UNSTABLE_ADVICE,
          0,
          inside.get());
    }
  }

  private double[] findHankelValues() {
    return HankelValues.of(observability().result(), controllability().result());
  }

  private double[] findHankelErrors(@Nullable Parts origin) {
    double[] values = hankelValues();
    double[] errors =
        HankelValues.errors(observability().result(), controllability().result(), values);
    if (origin != null && values.length > 0) {
      double[] ofSplit = SplitErrors.of(origin, values);
      Arrays.setAll(errors, k -> errors[k] + ofSplit[k]);
    }
    return errors;
  }
}
