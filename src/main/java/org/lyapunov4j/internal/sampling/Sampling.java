package org.lyapunov4j.internal.sampling;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.PencilCall;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.spectrum.SingularE;
import org.lyapunov4j.internal.systems.LinearSystem;

/** What a system does over a finite time. It need not be stable. */
public final class Sampling {
  /** A horizon such as 0.3 is this close to a whole number of samples of 0.1, and more. */
  private static final double WHOLE = 1e-9;

  private Sampling() {}

  /** The samples of a system in continuous time whose input is held between them. */
  public static LinearSystem byZeroOrderHold(LinearSystem system, double time) {
    requireContinuous(system, time);
    Pencil pencil = system.pencil();
    SingularE.requireRegular(pencil);
    PencilCall.Held held =
        new PencilCall(Flags.NONE, pencil.a(), pencil.e()).holdInput(system.b(), time);
    return system.sampledAs(held.a(), held.b(), system.c(), system.d(), time);
  }

  static void requireContinuous(LinearSystem system, double time) {
    if (!(time > 0 && time <= Double.MAX_VALUE)) {
      throw new InvalidInputException(
          "time", 0, "is " + time + ", but must be finite and positive");
    }
    if (system.pencil().discrete()) {
      throw new InvalidInputException(
          "time",
          0,
          "is for a system in continuous time, but this one has the sample time "
              + system.settings().sampleTime()
              + " already"
              + Advice.SAMPLED.inJava());
    }
  }

  /** The controllability Gramian over the horizon. */
  public static Block controllabilityGramian(LinearSystem system, double horizon) {
    return gramian(system.pencil(), system.b(), length(system, horizon));
  }

  /** The observability Gramian over the horizon. */
  public static Block observabilityGramian(LinearSystem system, double horizon) {
    return gramian(system.pencil().transposed(), system.c().transposed(), length(system, horizon));
  }

  private static Block gramian(Pencil pencil, Block b, double length) {
    SingularE.requireRegular(pencil);
    return length == 0
        ? Block.zeros(pencil.order(), pencil.order())
        : new PencilCall(pencil.flags(), pencil.a(), pencil.e()).finiteGramian(b, length);
  }

  /** The horizon itself, or in discrete time the number of its samples. */
  private static double length(LinearSystem system, double horizon) {
    Checks.notNegative("horizon", horizon);
    if (!system.pencil().discrete()) {
      return horizon;
    }
    double samples = horizon / system.settings().sampleTime();
    if (!(Math.abs(samples - Math.rint(samples)) <= WHOLE * samples)) {
      throw new InvalidInputException(
          "horizon",
          0,
          "is "
              + horizon
              + ", but must be a whole multiple of the sample time "
              + system.settings().sampleTime());
    }
    return Math.rint(samples);
  }
}
