package org.lyapunov4j;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Block;
import org.lyapunov4j.internal.Form;
import org.lyapunov4j.internal.NativeCall;
import org.lyapunov4j.internal.Outcome;
import org.lyapunov4j.internal.Routine;

/**
 * One engine's Schur form of one pencil: computed by the first call that needs it, and kept for the
 * others.
 */
final class Reduction {
  private final Engine engine;
  private final Block a;
  private final @Nullable Block e;
  private volatile @Nullable SchurForm form;

  Reduction(Engine engine, Block a, @Nullable Block e, @Nullable SchurForm form) {
    this.engine = engine;
    this.a = a;
    this.e = e;
    this.form = form;
  }

  /** Makes a call on the form, which that call computes on the way if there is none yet. */
  Outcome call(int flags, Function<NativeCall, Outcome> operation) {
    SchurForm known = form;
    if (known == null) {
      synchronized (this) {
        known = form;
        if (known == null) {
          Form wanted = Form.wanted(a, e);
          Outcome outcome = operation.apply(new NativeCall(engine, flags, wanted));
          if (outcome.hasForm()) {
            form = new SchurForm(wanted, outcome);
          }
          return outcome;
        }
      }
    }
    return operation.apply(new NativeCall(engine, flags, known.arrays()));
  }

  SchurForm form() {
    SchurForm known = form;
    return known != null
        ? known
        : call(0, NativeCall::reduce)
            .resultOrThrow(e == null ? Routine.SB03MD : Routine.SG03AD, this::form);
  }
}
