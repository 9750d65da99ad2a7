package org.lyapunov4j.internal.calls;

import java.util.Optional;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/** Solves {@code A X + X B = C} or {@code A X B - X = C} on the Hessenberg form of a large A. */
public final class HessenbergForm {
  private final Flags flags;
  private final Block small;
  private final Block reflected;
  private final Block tau;
  private final Status prepared;

  private HessenbergForm(Flags flags, Block a, Block b) {
    int n = a.rows();
    this.flags = flags;
    this.small = b;
    this.reflected = Block.zeros(n, n);
    this.tau = Block.zeros(n, 1);
    this.prepared = new Status(flags, 0);
    NativeCall.admitted(
        staging -> {
          long[] at = {staging.copyOf(a), staging.spaceFor(tau), staging.copyOf(prepared.report)};
          prepared.code =
              Bindings.lyapunov4j_hessenberg_prepare(
                  flags.bits, n, b.rows(), at[0], at[1], staging.copyOf(b), at[2]);
          if (prepared.isOk()) {
            staging.copyBack(at[0], reflected);
            staging.copyBack(at[1], tau);
            staging.copyBack(at[2], prepared.report);
          }
        });
  }

  /** Nothing if the equation is one for the Schur forms. The flags give the time domain. */
  public static Optional<HessenbergForm> of(Flags flags, Block a, Block b) {
    HessenbergForm form = new HessenbergForm(flags, a, b);
    form.prepared.throwIfOutOfMemory();
    return form.prepared.isOk() ? Optional.of(form) : Optional.empty();
  }

  /** Sets x if the status is OK. Any other leaves the equation to the Schur forms. */
  public Status solve(Block c, Block x) {
    Status status = new Status(flags, 0);
    NativeCall.admitted(
        staging -> {
          long result = staging.copyOf(c);
          long report = staging.copyOf(prepared.report);
          status.code =
              Bindings.lyapunov4j_hessenberg_solve(
                  flags.bits,
                  c.rows(),
                  c.columns(),
                  staging.copyOf(reflected),
                  staging.copyOf(tau),
                  staging.copyOf(small),
                  result,
                  report);
          if (status.isOk()) {
            staging.copyBack(result, x);
            staging.copyBack(report, status.report);
          }
        });
    return status;
  }
}
