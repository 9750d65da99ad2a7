package org.lyapunov4j.internal.norms;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * The level-set method for the peak gain (Boyd and Balakrishnan, Systems Control Lett. 15, 1990;
 * Bruinsma and Steinbuch, ibid. 14, 1990). It climbs to a local maximum, and asks a Hamiltonian
 * matrix where the gain crosses a level just above it. If there is no such place, the maximum is
 * global.
 *
 * <p>The Hamiltonian comes from a surrogate, and only proposes frequencies. Every gain is that of
 * the system itself.
 */
final class LevelSetSearch {
  /**
   * The search starts at the poles of so many leading states, which as a rule have the highest
   * peak.
   */
  private static final int LEADING_STATES = 4;

  /** A climb that stops early only costs another level. */
  private static final int MOST_STEPS = 12;

  /** An error that is even across a band has its ripples between the poles. */
  private static final int POINTS_IN_BAND = 64;

  private static final double GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

  private final GainCurve curve;
  private final Realization surrogate;
  private final double tolerance;
  private final Band band;
  private final TreeMap<Double, Double> gains = new TreeMap<>();
  private double best;
  private double bestGain = -1;

  /**
   * The surrogate is in continuous time, with E = I and its most important states first. The band
   * is one of its frequencies.
   */
  LevelSetSearch(GainCurve curve, Realization surrogate, double tolerance, Band band) {
    this.band = band;
    this.curve = curve;
    this.surrogate = surrogate;
    this.tolerance = tolerance;
  }

  /** It also starts at the frequencies of these poles of the system. */
  Peak run(List<Eigenvalue> poles) {
    evaluate(DoubleStream.concat(DoubleStream.of(band.low(), band.high()), nearLeadingPoles()));
    evaluate(band.spread(POINTS_IN_BAND));
    evaluate(poles.stream().mapToDouble(curve::nextTo));
    double reached = 0;
    while (bestGain > reached * (1 + tolerance / 2) && Double.isFinite(bestGain)) {
      climb();
      reached = bestGain;
      double[] crossings = new Hamiltonian(surrogate, reached * (1 + tolerance)).crossings();
      evaluate(DoubleStream.concat(Arrays.stream(crossings), between(crossings)));
    }
    return new Peak(bestGain, curve.frequency(best));
  }

  /**
   * A point in each interval. The two outer ones count too, since rounding can hide a crossing next
   * to zero or infinity.
   */
  private static DoubleStream between(double[] crossings) {
    int n = crossings.length;
    return DoubleStream.concat(
        IntStream.range(1, n)
            .mapToDouble(k -> Math.sqrt(crossings[k - 1]) * Math.sqrt(crossings[k])),
        n == 0 ? DoubleStream.empty() : DoubleStream.of(crossings[0] / 2, 2 * crossings[n - 1]));
  }

  /**
   * The frequency of each pole, and one on its flank. The factor avoids a zero at a real pole's
   * rate.
   */
  private DoubleStream nearLeadingPoles() {
    int[] leading = Algebra.range(0, Math.min(surrogate.order(), LEADING_STATES));
    Pencil block = new Pencil(Algebra.part(surrogate.pencil().a(), leading, leading), null, false);
    return new SchurCache(block, null)
        .first().eigenvalues().stream()
            .map(Complex::of)
            .flatMapToDouble(
                pole ->
                    DoubleStream.of(
                        pole.imaginary(), pole.imaginary() + 1.3 * Math.abs(pole.real())));
  }

  private void evaluate(DoubleStream frequencies) {
    double[] fresh =
        frequencies.filter(w -> band.contains(w) && !gains.containsKey(w)).distinct().toArray();
    double[] found = curve.at(fresh);
    for (int k = 0; k < fresh.length; k++) {
      gains.put(fresh[k], found[k]);
      // A gain that is only rounded upward must not move the peak away from zero or infinity.
      boolean atEnd = bestGain >= 0 && (best == band.low() || best == band.high());
      if (found[k] > bestGain * (atEnd ? 1 + tolerance / 1000 : 1)) {
        best = fresh[k];
        bestGain = found[k];
      }
    }
  }

  /**
   * Parabolic interpolation of {@code 1 / gain^2}, which near a resonance is a parabola, with
   * golden sections as a safeguard.
   */
  private void climb() {
    for (int step = 0; step < MOST_STEPS && best > band.low() && best < band.high(); step++) {
      double low = gains.lowerKey(best) - best;
      double high = Math.min(gains.higherKey(best) - best, 10 * best);
      double[] near =
          gains.keySet().stream()
              .filter(w -> w != best)
              .sorted(Comparator.comparingDouble(w -> Math.abs(w - best)))
              .limit(2)
              .mapToDouble(w -> w)
              .toArray();
      double curvature = (slopeTo(near[1]) - slopeTo(near[0])) / (near[1] - near[0]);
      double move = (near[0] - best - slopeTo(near[0]) / curvature) / 2;
      if (!(curvature > 0 && move > low && move < high)) {
        move = GOLDEN_SECTION * (high > -low ? high : low);
      } else if (curvature * move * move < tolerance / 100) {
        return;
      }
      evaluate(DoubleStream.of(best + move));
    }
  }

  /** The divided difference of {@code (bestGain / gain)^2} between the best point and another. */
  private double slopeTo(double w) {
    double ratio = bestGain / gains.getOrDefault(w, Double.NaN);
    return (ratio * ratio - 1) / (w - best);
  }
}
