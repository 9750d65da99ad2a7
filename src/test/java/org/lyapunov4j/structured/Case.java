package org.lyapunov4j.structured;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Probes;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.equilibration.BadUnits;
import org.lyapunov4j.structured.Tally.Verdict;

/** One seeded model in random units, and the way in which results on it are judged. */
final class Case {
  static final double TOLERANCE = 1e-10;

  /** For the response of a system that was made from another, as the library's own check has it. */
  static final double TOLERANCE_OF_DERIVED = 1e-8;

  /**
   * An error is due to the condition if it is within this many times the effect of the last bits.
   */
  private static final double OVER_LAST_BITS = 1e3;

  private static final int JOLTS = 10;

  final Family family;
  final long seed;
  final boolean badUnits;
  final boolean exactUnits;
  final Random random;
  final Model physical;
  final Model given;
  private final Tally tally;

  /** With {@code badUnits} the library's scaling is replaced by a bad one, and it may refuse. */
  Case(Family family, long seed, boolean badUnits, Tally tally) {
    this.family = family;
    this.seed = seed;
    this.badUnits = badUnits;
    this.tally = tally;
    this.random = new Random(new SplittableRandom(seed * 8 + family.ordinal()).nextLong());
    this.physical = family.draw(random);
    this.exactUnits = random.nextBoolean();
    this.given = physical.inRandomUnits(random, exactUnits);
  }

  void run() {
    new SystemChecks(this).run();
    new SylvesterChecks(this).run();
  }

  StateSpace prepared(StateSpace system) {
    return badUnits ? Probes.startingFrom(system, BadUnits.drawn(seed)) : system;
  }

  /** Runs some checks. A refusal is a fault, unless the units are bad. */
  void attempt(String subject, IntSupplier retries, Runnable checks) {
    int before = retries.getAsInt();
    try {
      checks.run();
    } catch (LyapunovException refusal) {
      if (badUnits) {
        tally.count(subject, Verdict.REFUSED);
      } else {
        fault(subject, refusal.toString());
      }
    }
    if (retries.getAsInt() > before) {
      tally.count(subject, Verdict.SECOND_TRY);
    }
  }

  /** The error and what the last bits of the data do are both relative. */
  void judge(String subject, double error, DoubleSupplier effectOfOneJolt) {
    judge(subject, error, TOLERANCE, effectOfOneJolt);
  }

  void judge(String subject, double error, double tolerance, DoubleSupplier effectOfOneJolt) {
    if (error <= tolerance) {
      tally.count(subject, Verdict.RIGHT);
      return;
    }
    double effect = 0;
    for (int k = 0; k < JOLTS && !(error <= OVER_LAST_BITS * effect); k++) {
      effect = Math.max(effect, effectOfOneJolt.getAsDouble());
    }
    if (error <= OVER_LAST_BITS * effect) {
      illConditioned(subject);
    } else {
      fault(subject, "error " + error + ", where the last bits do " + effect);
    }
  }

  /** Against the largest entry of the right answer, or the floor if that is larger. */
  void compare(
      String subject,
      double tolerance,
      SimpleMatrix actual,
      SimpleMatrix exact,
      double floor,
      Supplier<SimpleMatrix> afterOneJolt) {
    double size = Math.max(Math.max(largest(exact), floor), Double.MIN_NORMAL);
    // An infinite value is as wrong as one without a digit.
    double error = Double.isFinite(largest(actual)) ? largest(actual.minus(exact)) / size : 1;
    judge(subject, error, tolerance, () -> largest(afterOneJolt.get().minus(exact)) / size);
  }

  /** Unlike EJML's, it passes a NaN on. */
  static double largest(SimpleMatrix matrix) {
    double largest = 0;
    for (int k = 0; k < matrix.getNumElements(); k++) {
      largest = Math.max(largest, Math.abs(matrix.get(k)));
    }
    return largest;
  }

  void require(String subject, boolean holds, String otherwise) {
    if (holds) {
      tally.count(subject, Verdict.RIGHT);
    } else {
      fault(subject, otherwise);
    }
  }

  void illConditioned(String subject) {
    tally.count(subject, Verdict.ILL_CONDITIONED);
  }

  private void fault(String subject, String description) {
    tally.fault(subject, family + " " + seed + ", " + description);
  }
}
