package org.lyapunov4j.internal.weighting;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.norms.PeakError;
import org.lyapunov4j.internal.reduction.BalancedRealization;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.stability.Stability;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The Gramians that a system has between two weights (Enns, Proc. 23rd IEEE Conf. Decision and
 * Control, 1984).
 */
public record WeightBalancing(@Nullable LinearSystem output, @Nullable LinearSystem input)
    implements Emphasis {
  /** Refuses weights that do not fit the system, or are not stable. */
  public WeightBalancing requireFit(LinearSystem system) {
    Ports ports = system.ports();
    if (output != null) {
      ports.requireFit("outputWeight", output.ports(), ports.outputs(), Shape.ANY);
      requireStable("outputWeight", output, system);
    }
    if (input != null) {
      ports.requireFit("inputWeight", input.ports(), Shape.ANY, ports.inputs());
      requireStable("inputWeight", input, system);
    }
    return this;
  }

  private static void requireStable(String name, LinearSystem weight, LinearSystem system) {
    Checks.order(name, 0, weight.pencil().order() + system.pencil().order());
    if (!new Stability(new Gramians(weight)).isStable()) {
      Eigenvalue pole = weight.boundary().leastStable(weight.eigenvalues()).orElseThrow();
      throw new InvalidInputException(
          name, 0, "has the pole " + pole + ", but a weight must be stable");
    }
  }

  /**
   * Each weight costs another Schur form. That of a pencil is so dear that its balanced states
   * stand in for it.
   */
  @Override
  public FactorPair factors(Gramians stable) {
    if (stable.system().pencil().e() == null) {
      return ofCascades(stable);
    }
    Projection fine = BalancedRealization.resolvedStates(stable);
    return ofCascades(new Gramians(stable.system().like(fine.system())))
        .within(fine.left(), fine.right());
  }

  /**
   * The system's states come last for the one factor and first for the other, so each is a corner
   * of a triangle.
   */
  private FactorPair ofCascades(Gramians stable) {
    LinearSystem system = stable.system();
    int n = system.pencil().order();
    Block q =
        (output == null
                ? stable
                : new Gramians(system.like(system.realization().then(output.realization()))))
            .observability()
            .unknown();
    Block p =
        (input == null
                ? stable
                : new Gramians(system.like(input.realization().then(system.realization()))))
            .controllability()
            .unknown();
    int[] first = Algebra.range(0, n);
    int[] last = Algebra.range(p.rows() - n, p.rows());
    return new FactorPair(Algebra.part(q, first, first), Algebra.part(p, last, last));
  }

  @Override
  public Band band() {
    return Band.ALL;
  }

  @Override
  public double[] weightsAt(List<Complex> points) {
    List<Block> responses =
        Stream.of(output, input)
            .filter(Objects::nonNull)
            .map(weight -> weight.roughResponseAt(points))
            .toList();
    return Vectors.of(
        points.size(),
        k ->
            responses.stream()
                .mapToDouble(all -> Algebra.norm(Algebra.columns(all, 2 * k, 2)))
                .reduce(1, (x, y) -> x * y));
  }

  private Realization weighted(Realization system) {
    Realization driven = input == null ? system : input.realization().then(system);
    return output == null ? driven : driven.then(output.realization());
  }

  @Override
  public Peak peakError(ReducedModel model) {
    return PeakError.weighted(model, this::weighted);
  }
}
