package org.lyapunov4j.internal.equilibration;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.PencilCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * The ways to choose scale factors for a pencil. They are heuristics, so every result is checked.
 */
public final class Equilibration {
  private Equilibration() {}

  /** The factors nearest to one that give the rows and the columns similar sums. */
  public static ScaleFactors of(Pencil pencil) {
    return find(pencil, pencil.flags());
  }

  /** Factors that give the same scaled pencil, whatever units it was given in. */
  public static ScaleFactors unitFree(Pencil pencil) {
    return find(pencil, pencil.flags().with(Flag.UNIT_FREE));
  }

  /**
   * The factors for {@code z E - A} with z of this modulus. No one choice serves values of z that
   * lie far apart, unless E is the identity.
   */
  public static ScaleFactors atRate(Pencil pencil, double rate) {
    Block e = pencil.e();
    if (e == null) {
      return of(pencil);
    }
    int n = pencil.order();
    Block weighted =
        rate > 0
            ? PowersOfTwo.scaled(
                PowersOfTwo.all(n, PowersOfTwo.exponent(rate)), e, PowersOfTwo.all(n, 0))
            : pencil.a();
    // In discrete time the native code gives E no weight of its own choice.
    Pencil fixed = new Pencil(pencil.a(), weighted, true);
    return fixed.isFinite() ? of(fixed) : ScaleFactors.identity(n);
  }

  /**
   * The factors that bring states of these sizes to about 1, and likewise the terms of each
   * equation at this rate (Skeel, J. ACM 26, 1979). A state without a size counts as the smallest
   * one under the {@code current} scaling.
   */
  public static ScaleFactors ofStates(
      Pencil pencil, ScaleFactors current, double[] sizes, double rate) {
    int n = sizes.length;
    PowersOfTwo columns = current.columns();
    IntPredicate known = j -> sizes[j] > 0 && Double.isFinite(sizes[j]);
    int least =
        IntStream.range(0, n)
            .filter(known)
            .map(j -> PowersOfTwo.exponent(sizes[j]) - columns.get(j))
            .min()
            .orElse(0);
    PowersOfTwo states =
        PowersOfTwo.of(
            n, j -> known.test(j) ? PowersOfTwo.exponent(sizes[j]) : columns.get(j) + least);
    PowersOfTwo centred = states.plus(states.spread() / 2 - states.most());
    Block e = pencil.e();
    if (e == null) {
      return new ScaleFactors(centred.negated(), centred);
    }
    double[] factors = centred.factors().data();
    double[] ofA = Vectors.absoluteTimes(pencil.a(), false, factors);
    double[] ofE = Vectors.absoluteTimes(e, false, factors);
    double[] terms = Vectors.of(n, i -> ofA[i] + rate * ofE[i]);
    return new ScaleFactors(
        PowersOfTwo.of(n, i -> terms[i] > 0 ? -PowersOfTwo.exponent(terms[i]) : 0), centred);
  }

  private static ScaleFactors find(Pencil pencil, Flags flags) {
    int n = pencil.order();
    ScaleFactors identity = ScaleFactors.identity(n);
    if (n < 2) {
      return identity;
    }
    Block powers = new PencilCall(flags, pencil.a(), pencil.e()).equilibratingPowers();
    ScaleFactors found =
        new ScaleFactors(PowersOfTwo.ofColumn(powers, 0), PowersOfTwo.ofColumn(powers, 1));
    return found.isNear(identity) ? identity : found;
  }
}
