package org.lyapunov4j.internal.schur;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SchurCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaledPencil;

/**
 * One engine's Schur form of one scaled pencil. SLICOT finds a form only on the way to a solution,
 * so the first call that needs the form computes it, whatever else that call does.
 */
public final class LazySchurForm {
  final Engine engine;
  final ScaledPencil scaled;
  private final Consumer<SchurFactors> check;
  private volatile @Nullable SchurFactors known;

  /** On the default engine, which checks its own forms. */
  LazySchurForm(ScaledPencil scaled, @Nullable SchurFactors supplied) {
    this(Engine.FAST, scaled, supplied, form -> {});
  }

  LazySchurForm(
      Engine engine,
      ScaledPencil scaled,
      @Nullable SchurFactors supplied,
      Consumer<SchurFactors> check) {
    this.engine = engine;
    this.check = check;
    this.scaled = scaled;
    this.known = supplied;
  }

  /** The form of the scaled pencil, with orthogonal bases. */
  public SchurFactors factors() {
    SchurFactors form = known;
    return form != null
        ? form
        : call(Flags.NONE, SchurCall::computeForm)
            .resultOrThrow(
                scaled.pencil().e() == null ? Routine.SB03MD : Routine.SG03AD, this::factors);
  }

  /** The same S and T, with the bases that give them from the unscaled A and E. */
  public SchurFactors unscaledFactors() {
    SchurFactors form = factors();
    PowersOfTwo ones = PowersOfTwo.all(scaled.pencil().order(), 0);
    return form.withScaledBases(
        PowersOfTwo.scaled(scaled.factors().rows(), form.leftBasis(), ones),
        PowersOfTwo.scaled(scaled.factors().columns(), form.rightBasis(), ones));
  }

  Status call(Flags flags, Function<SchurCall, Status> operation) {
    SchurFactors form = known;
    if (form == null) {
      synchronized (this) {
        form = known;
        if (form == null) {
          SchurFactors wanted = SchurFactors.wanted(scaled.pencil().a(), scaled.pencil().e());
          Status status = operation.apply(SchurCall.on(engine, flags, wanted));
          if (status.hasForm()) {
            check.accept(wanted);
            known = wanted.trusted(status::eigenvalues);
          }
          return status;
        }
      }
    }
    return operation.apply(SchurCall.on(engine, flags, form));
  }
}
