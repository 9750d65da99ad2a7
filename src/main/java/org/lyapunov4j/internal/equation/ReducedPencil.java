package org.lyapunov4j.internal.equation;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.NativeCall;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.data.Block;

/**
 * One engine's Schur form of one pencil in one choice of units. The first call that needs the form
 * computes it, and it is kept for the others.
 */
final class ReducedPencil {
  private final Engine engine;
  private final Units units;
  private final Pencil pencil;
  private volatile @Nullable Schur form;

  ReducedPencil(Engine engine, Pencil given, Units units, @Nullable Schur form) {
    this.engine = engine;
    this.units = units;
    this.pencil = units.scale(given);
    this.form = form;
  }

  Engine engine() {
    return engine;
  }

  Units units() {
    return units;
  }

  /** The scaled pencil. */
  Pencil pencil() {
    return pencil;
  }

  /** Solves a Lyapunov equation of the scaled pencil for its unknown. */
  Outcome solve(Equation scaled, Block unknown) {
    Block c = scaled.rightSide();
    return scaled.factored()
        ? call(scaled.flags(), call -> call.factor(c, unknown))
        : call(scaled.flags().with(Flag.WANT_SOLUTION), call -> call.solve(c, unknown));
  }

  Schur form() {
    Schur known = form;
    return known != null
        ? known
        : call(Flags.NONE, NativeCall::reduce)
            .resultOrThrow(pencil.e() == null ? Routine.SB03MD : Routine.SG03AD, this::form);
  }

  /** S and T, with the bases that give them from A and E in the given units. */
  Form formInGivenUnits() {
    Form arrays = form().arrays();
    Powers identity = Powers.all(pencil.order(), 0);
    return arrays.withScaledBases(
        Powers.scaled(units.rows(), arrays.leftBasis(), identity),
        Powers.scaled(units.columns(), arrays.rightBasis(), identity));
  }

  private Outcome call(Flags flags, Function<NativeCall, Outcome> operation) {
    Schur known = form;
    if (known == null) {
      synchronized (this) {
        known = form;
        if (known == null) {
          Form wanted = Form.wanted(pencil.a(), pencil.e());
          Outcome outcome = operation.apply(new NativeCall(engine, flags, wanted));
          if (outcome.hasForm()) {
            if (engine == Engine.REFERENCE) {
              FormCheck.requireSoundReference(wanted, pencil);
            }
            form = Schur.of(wanted, outcome);
          }
          return outcome;
        }
      }
    }
    return operation.apply(new NativeCall(engine, flags, known.arrays()));
  }
}
