package org.lyapunov4j.internal.calls;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.InvalidSchurFormException;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.Bindings;

/** Turns a status into an exception that gives the cause in the user's terms. */
public final class Failures {
  private Failures() {}

  static LyapunovException of(Routine routine, Status status, @Nullable Object result) {
    int info = routine.info(status);
    int row = status.count(Bindings.REPORT_ROW);
    if (status.code == Bindings.STATUS_REAL_BLOCK && row == 0) {
      String deed = " took a 2x2 block of the Schur form for real (INFO = " + info + ")";
      return byReference(routine + deed + ", as can happen at a double eigenvalue", info);
    }
    return switch (status.code) {
      case Bindings.STATUS_PERTURBED, Bindings.STATUS_SINGULAR -> {
        String cause = Singularities.explain(status);
        yield new SingularEquationException(
            "The equation is singular to working precision: " + cause + ".", info, result);
      }
      case Bindings.STATUS_UNSTABLE -> unstable(status, info);
      case Bindings.STATUS_NOT_QUASI_TRIANGULAR, Bindings.STATUS_REAL_BLOCK -> {
        String pair = row + " and " + (row + 1) + " (counting from 1)";
        String cause =
            status.code == Bindings.STATUS_REAL_BLOCK
                ? "the 2x2 block in rows " + pair + " has real eigenvalues"
                : "it is not quasi-triangular, since columns "
                    + pair
                    + " both have a subdiagonal entry";
        yield new InvalidSchurFormException(
            routine.formArgument(), info, "is not a Schur form: " + cause);
      }
      case Bindings.STATUS_NO_CONVERGENCE ->
          new ConvergenceException("The reduction to Schur form did not converge.", info);
      case Bindings.STATUS_REFERENCE_FAILED ->
          byReference(
              routine + " returned INFO = " + status.info() + " for valid arguments",
              status.info());
      default -> of(status.code, "The solution");
    };
  }

  /** The failures that any native call can meet. {@code subject} is what was being computed. */
  public static LyapunovException of(int status, String subject) {
    return switch (status) {
      case Bindings.STATUS_OVERFLOW -> overflow(subject);
      case Bindings.STATUS_UNDERFLOW -> underflow(subject);
      case Bindings.STATUS_NO_MEMORY ->
          new NativeMemoryException("Native memory ran out while allocating workspace.");
      case Bindings.STATUS_NO_CONVERGENCE ->
          new ConvergenceException(subject + " did not converge.", 0);
      case Bindings.STATUS_NO_ROUTINE ->
          new EngineUnavailableException(
              "The reference library "
                  + Bindings.lyapunov4j_reference_file()
                  + " has no routine for this. Install the whole of SLICOT.",
              null);
      default -> throw new IllegalStateException("Unknown native status " + status);
    };
  }

  /** {@code deed} is what the reference has done wrong with an equation, from its name on. */
  public static ReferenceFailureException byReference(String deed, int info) {
    return new ReferenceFailureException(
        "The reference " + deed + ". The default engine may solve this equation.", info);
  }

  /** {@code subject} is too large for doubles. */
  public static OverflowException overflow(String subject) {
    return new OverflowException(
        subject + " overflows: an entry is above " + Double.MAX_VALUE + ". Rescale the equation.");
  }

  /** {@code subject} is too small for doubles. */
  public static UnderflowException underflow(String subject) {
    return new UnderflowException(
        subject
            + " underflows: every entry is below "
            + Double.MIN_NORMAL
            + ". Rescale the equation.");
  }

  private static UnstableException unstable(Status status, int info) {
    Eigenvalue worst = status.boundary().leastStable(status.eigenvalues()).orElseThrow();
    if (worst.beta() == 0) {
      return new UnstableException(noFactor(Singularities.explainSmallBeta(worst)), info, worst);
    }
    double modulus = Math.hypot(worst.alphaReal(), worst.alphaImaginary()) / worst.beta();
    String sign = worst.alphaReal() > 0 ? "positive" : "zero";
    String fault =
        status.boundary().discrete()
            ? "has modulus " + modulus + ", which is not below 1"
            : worst.alphaReal() < 0
                ? "is too close to the imaginary axis"
                : "has a " + sign + " real part";
    String subject =
        "The equation is unstable, so its solution has no Cholesky factor: eigenvalue ";
    return new UnstableException(subject + worst + " " + fault + ".", info, worst);
  }

  /**
   * For a pencil that was found unstable: the failure to report instead, if E is singular. Rounding
   * gives an infinite eigenvalue any sign.
   */
  public static Optional<LyapunovException> ofSingularE(Routine routine, Status status) {
    List<Eigenvalue> values = status.eigenvalues();
    double negligible = Singularities.negligibleBeta(values);
    return values.stream()
        .filter(value -> value.beta() <= negligible)
        .filter(value -> !status.boundary().isStable(value))
        .min(Comparator.comparingDouble(Eigenvalue::beta))
        .map(value -> noFactor(Singularities.explainSmallBeta(value)))
        .map(message -> new SingularEquationException(message, routine.info(status), null));
  }

  private static String noFactor(String cause) {
    return "The solution has no Cholesky factor: " + cause + ".";
  }
}
