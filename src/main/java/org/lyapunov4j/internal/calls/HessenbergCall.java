package org.lyapunov4j.internal.calls;

import java.util.Optional;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/** One call for {@code A X + X B = C} or {@code A X B - X = C}, on the Hessenberg form of A. */
public final class HessenbergCall extends Call {
  /** The form of a large A with its reflectors, the small B, and the figures of their equation. */
  public record Form(Block h, Block tau, Block b, Status prepared) {
    /** Sets x if the status is OK. Any other leaves the equation to the Schur forms. */
    public Status solve(Block c, Block x) {
      HessenbergCall call = new HessenbergCall(prepared.flags);
      call.status.report.put(0, 0, prepared.report);
      return call.solve(h, tau, b, c, x);
    }
  }

  /** The flags give the time domain. */
  public HessenbergCall(Flags flags) {
    super(flags, null);
  }

  /** Nothing if the equation is one for the Schur forms. */
  public Optional<Form> prepare(Block a, Block b) {
    int n = a.rows();
    Form form = new Form(Block.zeros(n, n), Block.zeros(n, 1), b, status);
    run(
        () ->
            Bindings.lyapunov4j_hessenberg_prepare(
                flags, n, b.rows(), inOut(a, form.h), out(form.tau), in(b), report));
    status.throwIfOutOfMemory();
    return status.isOk() ? Optional.of(form) : Optional.empty();
  }

  private Status solve(Block h, Block tau, Block b, Block c, Block x) {
    return run(
        () ->
            Bindings.lyapunov4j_hessenberg_solve(
                flags, h.rows(), b.rows(), in(h), in(tau), in(b), inOut(c, x), report));
  }
}
