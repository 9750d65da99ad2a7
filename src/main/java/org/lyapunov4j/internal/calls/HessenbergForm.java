package org.lyapunov4j.internal.calls;

import java.util.Optional;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/** Solves {@code A X + X B = C} or {@code A X B - X = C} on the Hessenberg form of a large A. */
public record HessenbergForm(Status prepared, Block reflected, Block tau, Block b) {
  /** Nothing if the equation is one for the Schur forms. The flags give the time domain. */
  public static Optional<HessenbergForm> of(Flags flags, Block a, Block b) {
    int n = a.rows();
    var form = new HessenbergForm(new Status(flags), Block.zeros(n, n), Block.zeros(n, 1), b);
    Arguments.call(
        form.prepared,
        arguments ->
            Bindings.lyapunov4j_hessenberg_prepare(
                flags.bits,
                n,
                b.rows(),
                arguments.inOut(a, form.reflected),
                arguments.out(form.tau),
                arguments.in(b),
                arguments.report()));
    form.prepared.throwIfOutOfMemory();
    return form.prepared.isOk() ? Optional.of(form) : Optional.empty();
  }

  /** Sets x if the status is OK. Any other leaves the equation to the Schur forms. */
  public Status solve(Block c, Block x) {
    Status status = new Status(prepared.flags);
    status.report.put(0, 0, prepared.report);
    return Arguments.call(
        status,
        arguments ->
            Bindings.lyapunov4j_hessenberg_solve(
                status.flags.bits,
                c.rows(),
                c.columns(),
                arguments.in(reflected),
                arguments.in(tau),
                arguments.in(b),
                arguments.inOut(c, x),
                arguments.report()));
  }
}
