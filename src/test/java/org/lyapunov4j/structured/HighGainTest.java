package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Structured.joined;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Probes;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.structured.Tally.Verdict;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Precise;
import org.lyapunov4j.testing.Regulated;
import org.lyapunov4j.testing.Regulated.Answer;

/**
 * Loops of high gain against 160 digits. Up to eight of them are joined into a plant of up to 100
 * states, whose states are mixed and get random units. {@code -Dloops=500} gives the number of
 * plants for a long run.
 */
class HighGainTest {
  private static final int LOOPS = Integer.getInteger("loops", 10);

  @Test
  void theSolutionTheGainAndThePolesAreRight() {
    Tally tally = new Tally();
    LongStream.range(0, LOOPS).parallel().forEach(seed -> check(seed, tally));
    if (System.getProperty("loops") != null) {
      System.out.println(tally);
    }
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.SECOND_TRY)).isPositive();
  }

  static void check(long seed, Tally tally) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    boolean discrete = random.nextBoolean();
    List<Regulated> parts = new ArrayList<>();
    StringBuilder name = new StringBuilder(seed + (discrete ? ", discrete" : ", continuous"));
    for (int k = seed % 4 == 0 ? random.nextInt(2, 9) : 1; k > 0 && order(parts) <= 76; k--) {
      Loop loop = Loop.values()[random.nextInt(Loop.values().length)];
      parts.add(loop.draw(random, discrete));
      name.append(' ').append(loop).append(parts.get(parts.size() - 1).a().getNumRows());
    }
    List<Regulated.Exact> answers = parts.stream().map(Regulated::byDoubling).toList();
    SimpleMatrix t = shears(random, order(parts));
    SimpleMatrix inverse = Dense.identity(order(parts)).scale(2).minus(t);
    boolean withE = random.nextInt(3) == 0;
    SimpleMatrix left = withE ? Dense.identity(order(parts)) : inverse;
    Regulated mixed =
        new Regulated(
            discrete,
            left.mult(joined(parts, Regulated::a)).mult(t),
            left.mult(joined(parts, Regulated::b)),
            t.transpose().mult(joined(parts, Regulated::q)).mult(t),
            joined(parts, Regulated::r),
            withE ? t : null,
            null);
    // The shears add entries that are rounded already, which moves no largest entry by much.
    SimpleMatrix x = joined(answers, each -> each.x().rounded());
    Regulated.Units units = mixed.randomUnits(random, random.nextInt(3) * 10);
    Answer right =
        units.of(
            new Answer(
                withE ? x : t.transpose().mult(x).mult(t),
                joined(answers, each -> each.gain().rounded()).mult(t)));
    try {
      RiccatiSolution found = mixed.in(units).equation().solve();
      if (Probes.retries(found) > 0) {
        tally.count("X", Verdict.SECOND_TRY);
      }
      tally.judge("X", name, Dense.error(found.x(), right.x()), 1e-14);
      tally.judge("K", name, Dense.error(found.gain(), right.gain()), 1e-12);
      List<Complex> poles =
          found.poles().stream().map(pole -> new Complex(pole.real(), pole.imaginary())).toList();
      tally.judge("poles", name, ControlTest.errorOfPoles(poles, exactPoles(parts, answers)), 1e-8);
    } catch (LyapunovException refusal) {
      tally.fault("refusal", name + ": " + refusal.getMessage());
    }
  }

  private static List<Complex> exactPoles(List<Regulated> parts, List<Regulated.Exact> answers) {
    List<Complex> poles = new ArrayList<>();
    for (int k = 0; k < parts.size(); k++) {
      Precise loop =
          Precise.of(parts.get(k).a())
              .plus(-1, Precise.of(parts.get(k).b()).times(answers.get(k).gain()));
      BigDecimal[] coefficients = Polynomial.characteristic(loop).coefficients();
      // The poles of a delay line are zero, but for the last of the 160 digits.
      for (int j = 0; Math.abs(coefficients[j].doubleValue()) < 1e-90; j++) {
        coefficients[j] = BigDecimal.ZERO;
      }
      poles.addAll(new Polynomial(coefficients).roots());
    }
    return poles;
  }

  /** Adds later states to earlier ones, so that its inverse is {@code 2 I - T}. */
  private static SimpleMatrix shears(Random random, int n) {
    SimpleMatrix t = Dense.identity(n);
    for (int k = random.nextInt(n); k > 0; k--) {
      t.set(random.nextInt(n / 2), random.nextInt(n / 2, n), random.nextBoolean() ? 1 : -1);
    }
    return t;
  }

  private static int order(List<Regulated> parts) {
    return parts.stream().mapToInt(part -> part.a().getNumRows()).sum();
  }
}
