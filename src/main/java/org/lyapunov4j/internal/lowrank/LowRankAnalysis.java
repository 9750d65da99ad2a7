package org.lyapunov4j.internal.lowrank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.norms.H2Norm;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.norms.PeakError;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.sparse.SparseResponse;
import org.lyapunov4j.internal.sparse.SparseSystem;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * All that is known of one sparse system. Each result is computed once, when it is first asked for.
 */
public final class LowRankAnalysis {
  /** If the fine model fails its check, the iteration goes on to each of these tolerances. */
  private static final double[] TOLERANCES = {AdiIteration.TOLERANCE, 1e-8, 1e-12};

  /** Then it starts again, in the units that its factors suggest. */
  private static final int MOST_SCALINGS = 3;

  /** It is checked at rest, and at the rates that so many of the shifts lie under. */
  private static final double[] QUANTILES = {0.15, 0.5, 0.85};

  /** The digits that are promised of a peak gain, and of a peak error. */
  private static final double PEAK_AGREEMENT = 1e-8;

  private static final double ERROR_AGREEMENT = 1e-3;

  private final Lazy<ScaledSystem> system;
  private final Lazy<Converged> converged;
  private final Lazy<Peak> peak = new Lazy<>(this::findPeak);

  private record Converged(ThinFactor controllability, ThinFactor observability, FineModel fine) {}

  /** The settings are those of the dense systems that are made of it. */
  public LowRankAnalysis(
      SparseSystem given, LinearSystem.Settings settings, DoubleConsumer progress) {
    this.system = new Lazy<>(() -> new ScaledSystem(given));
    this.converged = new Lazy<>(() -> converge(system.get(), settings, progress));
  }

  private static Converged converge(
      ScaledSystem first, LinearSystem.Settings settings, DoubleConsumer progress) {
    first.requireRegular();
    ScaledSystem full = first;
    for (int round = 0; round < MOST_SCALINGS; round++) {
      AdiIteration iteration = new AdiIteration(full, progress);
      Converged found = checked(full, iteration, settings);
      if (found != null) {
        return found;
      }
      full =
          full.balanced(
              iteration.factor(false).sizesOfRows(), iteration.factor(true).sizesOfRows());
    }
    throw new ConvergenceException(
        "The low-rank factors have converged, but the model that they give fails its check against"
            + " sparse solves of the system."
            + Advice.DENSE.inJava(),
        0);
  }

  private static @Nullable Converged checked(
      ScaledSystem full, AdiIteration iteration, LinearSystem.Settings settings) {
    Lazy<List<SparseResponse>> samples = new Lazy<>(() -> samples(full, iteration.rates()));
    for (double tolerance : TOLERANCES) {
      iteration.runTo(tolerance);
      Columns p = iteration.factor(false);
      Columns q = iteration.factor(true);
      double h2 = Algebra.norm(p.transposedTimes(full.rightFactor(true)));
      Optional<FineModel> fine =
          BalancedSubspace.of(full, p, q, settings)
              .map(subspace -> new FineModel(full, subspace, samples.get()))
              .filter(model -> model.agreesWithSystem(h2));
      if (fine.isPresent()) {
        return new Converged(
            new ThinFactor(full, p, false), new ThinFactor(full, q, true), fine.get());
      }
    }
    return null;
  }

  private static List<SparseResponse> samples(ScaledSystem full, double[] rates) {
    DoubleStream ofShifts =
        Arrays.stream(QUANTILES)
            .limit(rates.length)
            .map(share -> rates[(int) (share * rates.length)]);
    return DoubleStream.concat(DoubleStream.of(0), ofShifts)
        .distinct()
        .filter(rate -> full.given().d().data().length > 0)
        .mapToObj(rate -> FineModel.sample(full, full.pole(new Complex(0, rate))))
        .toList();
  }

  /** As {@link ScaledSystem#isProvedStable}. */
  public boolean isProvedStable() {
    return system.get().isProvedStable();
  }

  /** That of the controllability Gramian, or of the transposed equation's. */
  public ThinFactor factor(boolean transposed) {
    return transposed ? converged.get().observability : converged.get().controllability;
  }

  private FineModel fine() {
    return converged.get().fine;
  }

  /** The leading ones, largest first. */
  public double[] hankelValues() {
    return fine().dense().hankelValues();
  }

  /** An absolute error for each. */
  public double[] hankelErrors() {
    return Arrays.stream(fine().dense().hankelErrors())
        .map(error -> error + fine().remainder())
        .toArray();
  }

  /** In continuous time it is infinite unless D is zero. */
  public double h2Norm() {
    return H2Norm.of(fine().dense().gramians());
  }

  /** The response with D, in the layout of {@link LinearSystem#responseAt}. */
  public Block responseAt(List<Complex> points) {
    int channels = system.get().given().d().data().length;
    Block values = Block.zeros(channels, 2 * points.size());
    for (int k = 0; channels > 0 && k < points.size(); k++) {
      values.put(
          0,
          2 * k,
          new Block(SparseResponse.of(system.get(), points.get(k)).value().data(), channels, 2));
    }
    return values;
  }

  /** The fine model proposes the frequency, and the gain is that of the system itself. */
  public Peak peak() {
    return peak.get();
  }

  private Peak findPeak() {
    return measured(fine().dense().peak(), PEAK_AGREEMENT, SparseResponse::value, point -> 0);
  }

  /** The same for the error of a truncation. */
  public Peak peakError(ReducedModel model) {
    return measured(
        PeakError.of(model),
        ERROR_AGREEMENT,
        response -> response.minus(model.system()),
        model.system().transferFunction()::errorAt);
  }

  /** {@code furtherNoise} is that of the responses of what is subtracted. */
  private Peak measured(
      Peak proposed,
      double share,
      Function<SparseResponse, Block> quantity,
      ToDoubleFunction<Complex> furtherNoise) {
    if (Double.isInfinite(proposed.frequency())) {
      return proposed;
    }
    Complex point = system.get().given().pointAt(proposed.frequency());
    SparseResponse response = SparseResponse.of(system.get(), point);
    double gain = SparseResponse.gain(quantity.apply(response));
    double noise = response.noise() + furtherNoise.applyAsDouble(point);
    if (!(Math.abs(gain - proposed.gain())
        <= share * gain + fine().remainder() + Agreement.OVER_NOISE * noise)) {
      throw ScalingSearch.failure("The peak gain");
    }
    return new Peak(gain, proposed.frequency());
  }

  /** The truncation that the function chooses. */
  public ReducedModel truncated(Function<BalancedTruncation, ReducedModel> choice) {
    return fine().truncated(choice);
  }
}
