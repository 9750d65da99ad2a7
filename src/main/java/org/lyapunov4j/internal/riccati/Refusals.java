package org.lyapunov4j.internal.riccati;

import java.util.Optional;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.internal.calls.RiccatiCall.Obstacle;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.spectrum.SingularE;

/** The exceptions for a Riccati equation without a solution, in the terms of its purpose. */
final class Refusals {
  private Refusals() {}

  /** In continuous time the gain divides by R itself. */
  static void requireRegularWeight(RiccatiEquation equation) {
    if (!equation.pencil().discrete() && !Algebra.isRegular(equation.r())) {
      throw new InvalidInputException(
          equation.isFilter() ? "V" : "R",
          0,
          "is singular to working precision, but in continuous time every "
              + (equation.isFilter() ? "measurement must have noise" : "input must have a weight"));
    }
  }

  /** For an equation that was not solved. */
  static LyapunovException of(RiccatiEquation equation, Optional<Obstacle> shown) {
    SingularE.requireRegular(equation.pencil());
    return shown
        .<LyapunovException>map(
            obstacle ->
                new NoStabilizingSolutionException(
                    "There is no stabilizing solution: " + cause(equation, obstacle) + ".",
                    obstacle.reason(),
                    obstacle.mode()))
        .orElseGet(
            () ->
                new ConvergenceException(
                    "No stabilizing solution was found, and no mode was shown to be out of reach or"
                        + " on the stability boundary. Either X is infinite, as it can be with"
                        + " indefinite weights, or "
                        + (equation.pencil().discrete() ? "R + B'XB is singular, or " : "")
                        + "the equation is too ill conditioned for double precision.",
                    0));
  }

  private static String cause(RiccatiEquation equation, Obstacle obstacle) {
    String mode = "the mode at " + obstacle.mode();
    if (obstacle.reason() == Reason.UNREACHABLE_MODE) {
      return mode
          + " is not stable, and "
          + (equation.isFilter() ? "no output shows it" : "no input reaches it");
    }
    return "the closed loop keeps "
        + mode
        + ", on the "
        + (equation.pencil().discrete() ? "unit circle" : "imaginary axis")
        + ". That happens if "
        + (equation.isFilter()
            ? "W puts no noise on such a mode of the model"
            : "Q does not weigh such a mode of the plant, or if the negative part of a weight is"
                + " too strong");
  }
}
