package org.lyapunov4j;

import java.util.Optional;
import java.util.function.Function;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.reduction.ReducedModel;

/**
 * The result of {@link StateSpace#truncated}: a reduced system, and how far it can be from the full
 * one.
 */
public final class Truncation {
  private final ReducedModel model;
  private final StateSpace system;
  private final Lazy<Truncation> matched;
  private final Lazy<Peak> error;

  Truncation(ReducedModel model, Function<ReducedModel, Peak> peakError) {
    this.model = model;
    this.error = new Lazy<>(() -> peakError.apply(model));
    this.system = new StateSpace(model.system());
    this.matched = new Lazy<>(() -> new Truncation(model.matchingDcGain().get(), peakError));
  }

  /**
   * Returns the reduced system. Its stable states come first, and then the unstable part.
   *
   * @return the system, with E = I and the sample time of the full one
   */
  public StateSpace system() {
    return system;
  }

  /**
   * Returns the order, which {@link #adjustment} may explain.
   *
   * @return the number of states of the reduced system, unstable ones included
   */
  public int order() {
    return model.system().pencil().order();
  }

  /**
   * Returns the bound on the largest singular value of the error at any frequency, rounding aside.
   *
   * @return twice the sum of the dropped Hankel singular values, or infinity with a {@link
   *     Weighting}
   */
  public double errorBound() {
    return model.errorBound();
  }

  /**
   * Measures the error that {@link #errorBound} only bounds. This is done once, on the default
   * engine. With a {@link Weighting} it is the error inside the band, or between the weights.
   *
   * @return the largest singular value of the error over all frequencies, to three digits unless it
   *     is only the rounding of the responses
   * @throws ConvergenceException if a response fails its check against the matrices
   */
  public double peakError() {
    return error.get().gain();
  }

  /**
   * Returns a frequency at which the error is {@link #peakError}.
   *
   * @return the frequency in radians per unit of time, which may be infinite
   */
  public double peakErrorFrequency() {
    return error.get().frequency();
  }

  /**
   * Returns the values that the order and the bound come from.
   *
   * @return a new array with the Hankel singular values of the full system's stable part, or with a
   *     {@link Weighting} the weighted ones
   */
  public double[] hankelSingularValues() {
    return model.values().clone();
  }

  /**
   * Says why the order is not the one that was asked for, or that the tolerance is not met.
   *
   * @return a sentence, or nothing if the reduction is what was asked for
   */
  public Optional<String> adjustment() {
    return Optional.ofNullable(model.adjustment());
  }

  /**
   * Returns the L for which the truncation is {@code L A R}, {@code L B}, {@code C R}, with {@code
   * L E R = I}. The signs of the states may differ in a system that SLICOT has reduced. Poles that
   * had to be mirrored are not those of {@code L A R}.
   *
   * @return L, with a row for each reduced state
   */
  public Matrix leftProjection() {
    return new Matrix(model.projection().left());
  }

  /**
   * Returns the R of {@link #leftProjection}, which takes a reduced state to a full one.
   *
   * @return R, with a column for each reduced state
   */
  public Matrix rightProjection() {
    return new Matrix(model.projection().right());
  }

  /**
   * Sets the dropped states to their steady values, and not to zero: singular perturbation. The
   * order, the bound and the projections stay as they are.
   *
   * @return the reduction that is exact at zero frequency
   */
  public Truncation matchingDcGain() {
    return matched.get();
  }

  /**
   * Gives the order, the bound and any adjustment.
   *
   * @return text such as {@code Truncation[order=2 of 6, errorBound=0.35]}
   */
  @Override
  public String toString() {
    return "Truncation[order="
        + order()
        + " of "
        + model.projection().right().rows()
        + ", errorBound="
        + errorBound()
        + adjustment().map(reason -> ", adjustment=" + reason).orElse("")
        + "]";
  }
}
