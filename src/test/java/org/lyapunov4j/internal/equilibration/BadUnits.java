package org.lyapunov4j.internal.equilibration;

import java.util.Random;
import java.util.function.Function;
import org.lyapunov4j.internal.equation.Pencil;

/** A scaling that has run away, in the place of the library's own. */
public final class BadUnits {
  private BadUnits() {}

  /** For a pencil without E: each state is 2 to this power smaller than the one before. */
  public static Function<Pencil, ScaleFactors> graded(int power) {
    return pencil -> {
      PowersOfTwo states =
          PowersOfTwo.of(pencil.order(), i -> (pencil.order() - 1 - 2 * i) * power / 2);
      return new ScaleFactors(states.negated(), states);
    };
  }

  /** Each state, and with an E each equation, is off by a factor of up to 2^20, 2^60 or 2^200. */
  public static Function<Pencil, ScaleFactors> drawn(long seed) {
    return pencil -> {
      Random random = new Random(seed);
      int most = new int[] {20, 60, 200}[random.nextInt(3)];
      PowersOfTwo columns = PowersOfTwo.of(pencil.order(), i -> random.nextInt(-most, most));
      PowersOfTwo rows = PowersOfTwo.of(pencil.order(), i -> random.nextInt(-most, most));
      return new ScaleFactors(pencil.e() == null ? columns.negated() : rows, columns);
    };
  }
}
