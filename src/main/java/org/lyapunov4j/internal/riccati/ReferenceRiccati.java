package org.lyapunov4j.internal.riccati;

import org.lyapunov4j.Engine;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.spectrum.Eigenproblem;
import org.lyapunov4j.internal.verification.SingularityCheck;

/** SLICOT's solution of a Riccati equation. Its poles are those of its own gain. */
public final class ReferenceRiccati {
  /**
   * SLICOT's Schur method is not backward stable, and leaves up to half of the digits in the
   * residual of a solution that is roughly right.
   */
  private static final double LARGEST_RESIDUAL = 1e-6;

  private ReferenceRiccati() {}

  /**
   * SLICOT answers some equations that have no solution. Whether there is one does not depend on
   * the engine, so if Newton's method does not confirm its X, the default engine is asked, and
   * throws if there is none.
   */
  public static StabilizingSolution solve(RiccatiEquation equation) {
    RiccatiCall.Results results = equation.newResults();
    int info = equation.call(Flags.NONE).solveByReference(results.x());
    String fault = "returned INFO = " + info;
    if (info == 0) {
      Status status =
          equation
              .call(Flags.NONE.with(Flag.WANT_ERROR))
              .judge(results.x(), results.gain(), results.update());
      double residual = status.residual().orElse(0);
      if (status.isOk() && residual <= LARGEST_RESIDUAL) {
        if (status.error().orElse(0) >= 1 || SingularityCheck.hasNearGap(status)) {
          StabilizingSolution.byDefault(equation);
        }
        return new StabilizingSolution(
            equation,
            results,
            status,
            () ->
                new Eigenproblem(equation.closedLoop(results.gain()))
                    .eigenvalues(Engine.REFERENCE));
      }
      fault =
          status.isOk()
              ? "returned an X with the relative residual " + residual + ", which is no solution"
              : "returned an X that does not stabilize";
    }
    StabilizingSolution.byDefault(equation);
    throw new ReferenceFailureException(
        "The reference "
            + (equation.pencil().e() == null ? "SB02OD " : "SG02AD ")
            + fault
            + ". The default engine solves this equation.",
        info);
  }
}
