package org.lyapunov4j.internal.norms;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.reduction.BalancedRealization;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.systems.LinearSystem;

/** The peak gain of the difference between a system and its truncation. */
public final class PeakError {
  /** The peak error is wanted to three digits, and a few steps may each cost this much. */
  private static final double TOLERANCE = 1e-4;

  /**
   * An error under this share of the gain is only the rounding of the responses, and has no digits
   * to find.
   */
  private static final double ROUNDING_FLOOR = 1e-13;

  private PeakError() {}

  /** On the default engine. The unstable parts are the same, and so cancel. */
  public static Peak of(ReducedModel model) {
    BalancedRealization balanced = model.balanced();
    Realization reduced = model.stablePart();
    LinearSystem stable = balanced.coordinates().system().with(Engine.FAST, 0);
    return ScalingSearch.unlessRefused(() -> byFinerTruncation(balanced, stable, reduced))
        .flatMap(confirmed -> confirmed)
        .orElseGet(() -> PeakSearch.of(stable.plus(-1, stable.like(reduced)), TOLERANCE));
  }

  /** That of the difference between weights. */
  public static Peak weighted(ReducedModel model, UnaryOperator<Realization> weights) {
    LinearSystem stable = model.balanced().coordinates().system().with(Engine.FAST, 0);
    return PeakSearch.of(
        stable.like(weights.apply(stable.realization().plus(-1, model.stablePart()))), TOLERANCE);
  }

  /**
   * That inside a band. It can be far under the error outside, so the Hamiltonian comes from all
   * resolved states, and every pole is looked at.
   */
  public static Peak inBand(ReducedModel model, Band band) {
    Gramians gramians = model.balanced().coordinates().gramians();
    LinearSystem stable = gramians.system().with(Engine.FAST, 0);
    LinearSystem reduced = stable.like(model.stablePart());
    Realization surrogate =
        BalancedRealization.resolvedStates(gramians).system().plus(-1, model.stablePart());
    List<Eigenvalue> poles =
        Stream.concat(PeakSearch.polesOf(stable).stream(), PeakSearch.polesOf(reduced).stream())
            .toList();
    return stable.isStatic()
        ? new Peak(0, band.low())
        : new LevelSetSearch(
                new GainCurve(stable, reduced),
                surrogate.pencil().discrete() ? surrogate.bilinear() : surrogate,
                TOLERANCE,
                band.inContinuousTime(stable.settings().sampleTime()))
            .run(poles);
  }

  /**
   * The frequency is found against a finer truncation, which is cheap, and the error there must be
   * confirmed against the stable part itself. The first dropped value is a lower bound for it.
   */
  private static Optional<Peak> byFinerTruncation(
      BalancedRealization balanced, LinearSystem stable, Realization reduced) {
    Realization finer = balanced.truncatedBeyond(reduced.order(), TOLERANCE).system();
    Peak proposed = PeakSearch.of(stable.like(finer.plus(-1, reduced)), TOLERANCE);
    double measured = GainCurve.ofDifference(stable, stable.like(reduced), proposed.frequency());
    double allowed = 3 * TOLERANCE * measured + ROUNDING_FLOOR * balanced.errorBound(0);
    // Rounding in the finer truncation can hide the true peak. It shows most where the gain is
    // highest.
    double highest = PeakSearch.of(stable.like(reduced), TOLERANCE).frequency();
    double ofFiner = GainCurve.ofDifference(stable, stable.like(finer), highest);
    return Optional.of(new Peak(measured, proposed.frequency()))
        .filter(peak -> Math.max(Math.abs(measured - proposed.gain()), ofFiner) <= allowed);
  }
}
