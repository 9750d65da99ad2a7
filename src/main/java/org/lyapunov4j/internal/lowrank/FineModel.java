package org.lyapunov4j.internal.lowrank;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.analysis.Analysis;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.norms.H2Norm;
import org.lyapunov4j.internal.reduction.BalancedTruncation;
import org.lyapunov4j.internal.reduction.HankelValues;
import org.lyapunov4j.internal.reduction.PlainBalancing;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.sparse.ShiftedMatrix;
import org.lyapunov4j.internal.sparse.SparseResponse;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The small dense model that stands for a sparse system, with its check against sparse solves. No
 * Hankel value of the two differs by more than their responses do (Nehari), so that check covers
 * the values too.
 */
final class FineModel {
  /** What the responses may differ by, over the largest Hankel value. */
  private static final double TOLERANCE = 1e-10;

  /**
   * The error is measured at a few frequencies, and may be this many times as large between them.
   */
  private static final double BETWEEN_POINTS = 10;

  /**
   * A pole with a smaller damping ratio magnifies errors in a band that other points would miss.
   */
  private static final double SHARP = 0.1;

  private static final int MOST_RESONANCES = 8;

  private final ScaledSystem full;
  private final BalancedSubspace subspace;
  private final Analysis dense;
  private final List<SparseResponse> samples;
  private final double error;
  private final double allowed;
  private final Lazy<BalancedTruncation> truncation;

  /** It is checked at the rates, which are those of continuous time, and at its own resonances. */
  FineModel(ScaledSystem full, BalancedSubspace subspace, List<SparseResponse> atRates) {
    this.full = full;
    this.subspace = subspace;
    this.dense = new Analysis(subspace.system());
    this.samples =
        Stream.concat(atRates.stream(), resonances().stream().map(point -> sample(full, point)))
            .toList();
    this.error = distanceTo(subspace.system());
    // The system's own gains keep a wrong model from setting its tolerance.
    Block d = ShiftedMatrix.complex(full.given().d());
    double gain = largest(sample -> SparseResponse.gain(Algebra.plus(sample.value(), -1, d)));
    this.allowed =
        TOLERANCE * Math.min(gain, Vectors.largest(subspace.values()))
            + Agreement.OVER_NOISE * largest(SparseResponse::noise);
    this.truncation =
        new Lazy<>(
            () ->
                new BalancedTruncation(
                    dense.stability(), new PlainBalancing(remainder()), HankelValues.TOLERANCE));
  }

  /** The response at a point of the boundary. A pole there is not stable. */
  static SparseResponse sample(ScaledSystem full, Complex point) {
    try {
      return SparseResponse.of(full, point);
    } catch (SingularEquationException atPole) {
      throw ScaledSystem.unstable(new Eigenvalue(point.real(), point.imaginary(), 1));
    }
  }

  private List<Complex> resonances() {
    Boundary boundary = dense.system().boundary();
    List<Eigenvalue> sharp =
        dense.system().forms().first().eigenvalues().stream()
            .filter(
                pole ->
                    pole.imaginary() >= 0 && boundary.distance(pole) < SHARP * boundary.rate(pole))
            .toList();
    return boundary.nearestPoints(sharp, MOST_RESONANCES);
  }

  private double largest(ToDoubleFunction<SparseResponse> figure) {
    return samples.stream().mapToDouble(figure).max().orElse(0);
  }

  private double distanceTo(LinearSystem other) {
    return largest(sample -> SparseResponse.gain(sample.minus(other)));
  }

  /**
   * Whether it has the system's responses, and the Hankel values and the H2 norm that the thin
   * factors give. Those agree only if the factors have converged in all that matters between the
   * ports.
   */
  boolean agreesWithSystem(double h2OfFactors) {
    if (!(error <= allowed)) {
      return false;
    }
    double[] own = dense.hankelValues();
    double h2 = H2Norm.withoutDirectTerm(dense.gramians());
    return IntStream.range(0, own.length)
            .allMatch(k -> Math.abs(own[k] - subspace.values()[k]) <= allowed)
        && Math.abs(h2 - h2OfFactors) * Vectors.largest(own) <= allowed * h2;
  }

  Analysis dense() {
    return dense;
  }

  /** What the two systems may differ by at any frequency, and so in any Hankel value. */
  double remainder() {
    return 2 * Arrays.stream(subspace.values()).skip(dense.system().pencil().order()).sum()
        + BETWEEN_POINTS * error;
  }

  /**
   * The truncation that the function chooses, as one of the sparse system and checked against that.
   */
  ReducedModel truncated(Function<BalancedTruncation, ReducedModel> choice) {
    return lifted(choice.apply(truncation.get()));
  }

  private ReducedModel lifted(ReducedModel model) {
    if (!(distanceTo(model.system()) <= model.errorBound() + allowed)) {
      throw ScalingSearch.failure("The reduced system");
    }
    return new ReducedModel(
        model.system(),
        subspace.ofGiven(full, model.projection()),
        model.errorBound(),
        dense.hankelValues(),
        model.adjustment(),
        () -> lifted(model.matchingDcGain().get()),
        model.balanced(),
        model.stablePart());
  }
}
