package org.lyapunov4j.internal.weighting;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * Fits the C and then the B of a model to a finer one by least squares, at the frequencies that
 * count. The poles stay where they are.
 */
final class Refit {
  /**
   * A change that gains less than this share of its own size is left out, since it would only
   * cancel.
   */
  private static final double RIDGE = 1e-9;

  private final List<Complex> points;
  private final double[] weights;
  private final SchurCache forms;
  private final List<Block> wanted;

  private Refit(Emphasis emphasis, LinearSystem finer, LinearSystem model) {
    double step = model.timeOfStep();
    Band band =
        new Band(
            emphasis.band().low(),
            Math.min(
                emphasis.band().high(),
                model.pencil().discrete() ? Math.PI / step : Double.POSITIVE_INFINITY));
    DoubleStream atPoles =
        Stream.of(finer, model)
            .flatMap(system -> system.forms().first().eigenvalues().stream())
            .filter(pole -> pole.imaginary() >= 0)
            .flatMapToDouble(
                pole ->
                    DoubleStream.of(-1, 1)
                        .map(
                            side ->
                                Math.abs(
                                    model.frequencyOf(pole)
                                        + side * model.boundary().distance(pole) / step)));
    this.points =
        DoubleStream.concat(band.spread(2 + model.pencil().order()), atPoles.filter(band::contains))
            .distinct()
            .mapToObj(model::pointAt)
            .toList();
    this.weights = emphasis.weightsAt(points);
    this.forms = Resolvents.formsOf(model.pencil().a());
    Resolvents ofFiner =
        new Resolvents(Resolvents.formsOf(finer.pencil().a()), false, points, false);
    this.wanted =
        IntStream.range(0, finer.b().columns())
            .mapToObj(j -> Algebra.times(finer.c(), ofFiner.of(finer.b(), j)))
            .toList();
  }

  /** The model, or a better one. Both have the same D, and no E. */
  static Realization of(Emphasis emphasis, LinearSystem finer, LinearSystem model) {
    Refit refit = new Refit(emphasis, finer, model);
    Realization first = refit.fitOutputs(model.realization(), false);
    return refit.fitOutputs(first.transposed(), true).transposed();
  }

  /** With {@code transposed}, the model is the transpose of that which is wanted. */
  private Realization fitOutputs(Realization model, boolean transposed) {
    int n = model.order();
    int m = model.b().columns();
    int p = model.c().rows();
    int parts = 2 * points.size();
    Resolvents resolvents = new Resolvents(forms, transposed, points, false);
    List<Block> states = IntStream.range(0, m).mapToObj(j -> resolvents.of(model.b(), j)).toList();
    Block terms =
        Algebra.of(
            m * parts, n, (row, k) -> weights[row / m / 2] * states.get(row % m).get(k, row / m));
    Block target =
        Algebra.of(
            m * parts,
            p,
            (row, i) ->
                weights[row / m / 2]
                    * (transposed
                        ? wanted.get(i).get(row % m, row / m)
                        : wanted.get(row % m).get(i, row / m)));
    Block gaps = Algebra.plus(target, -1, Algebra.times(terms, model.c().transposed()));
    if (!Double.isFinite(gaps.largest())) {
      return model;
    }
    Block ridge =
        Algebra.of(n + p, n + p, (i, j) -> i == j && j < n ? RIDGE * terms.largestInColumn(j) : 0);
    Block r = Algebra.triangle(Algebra.above(Algebra.beside(terms, gaps), ridge));
    int[] own = Algebra.range(0, n);
    Block change =
        Algebra.divide(Algebra.part(r, own, own), Algebra.part(r, own, Algebra.range(n, n + p)));
    return Double.isFinite(change.largest())
        ? new Realization(
            model.pencil(), model.b(), Algebra.plus(model.c(), 1, change.transposed()), model.d())
        : model;
  }
}
