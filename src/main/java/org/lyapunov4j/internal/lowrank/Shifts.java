package org.lyapunov4j.internal.lowrank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.sparse.SparsePencil;

/**
 * Chooses the next shift. The pencil is projected on the newest directions of a factor, and of its
 * Ritz values the one is taken whose step leaves the least of the projected residual (Kuerschner,
 * Electron. Trans. Numer. Anal. 51, 2019).
 */
final class Shifts {
  /** A direction of which less is left than this share adds only rounding errors. */
  private static final double DEPENDENT = 1e-10;

  /**
   * A real shift does nearly as well on a pole with this little imaginary part, at a third of the
   * cost.
   */
  private static final double NEARLY_REAL = 0.3;

  /** A Ritz value on the axis would give a step that does nothing. */
  private static final double LEAST_DAMPING = 1e-8;

  private Shifts() {}

  /** A point z to the right of the axis, and the Ritz value that it mirrors. */
  record Shift(Complex z, Complex ritzValue) {}

  static Optional<Shift> next(SparsePencil pencil, AdiFactor factor) {
    List<double[]> directions = factor.directions();
    Block basis = orthonormal(directions);
    Block a = Algebra.transposedTimes(basis, pencil.a().times(basis, factor.transposed));
    Block e = Algebra.transposedTimes(basis, pencil.e().times(basis, factor.transposed));
    Block w = Algebra.of(basis.columns(), 1, (i, j) -> i == 0 ? 1 : 0);
    SchurSolver projected = new SchurCache(new Pencil(a, e, false), null).first();
    List<Shift> shifts =
        projected.eigenvalues().stream()
            .map(Complex::of)
            .filter(value -> value.modulus() > 0 && Double.isFinite(value.modulus()))
            .distinct()
            .map(Shifts::mirrored)
            .toList();
    List<Response> steps =
        Response.byForm(
            a, e, projected.triangularForm(), w, e, shifts.stream().map(Shift::z).toList());
    return IntStream.range(0, shifts.size())
        .boxed()
        .min(Comparator.comparingDouble(k -> left(steps.get(k))))
        .map(shifts::get);
  }

  private static Shift mirrored(Complex value) {
    double real = Math.max(Math.abs(value.real()), LEAST_DAMPING * value.modulus());
    return new Shift(
        value.imaginary() < NEARLY_REAL * real
            ? new Complex(value.modulus(), 0)
            : new Complex(real, value.imaginary()),
        value);
  }

  /** What {@link AdiFactor#step} leaves of a residual that is the first unit vector. */
  private static double left(Response step) {
    Complex z = step.point();
    double squares = 0;
    for (int k = 0; k < step.channels(); k++) {
      Complex v = step.value(k);
      double change =
          z.imaginary() == 0
              ? 2 * v.real()
              : 4 * (v.real() + z.real() / z.imaginary() * v.imaginary());
      squares += Math.pow((k == 0 ? 1 : 0) - z.real() * change, 2);
    }
    return squares;
  }

  /** By the method of Gram and Schmidt, twice. The vectors are overwritten. */
  private static Block orthonormal(List<double[]> vectors) {
    List<Block> kept = new ArrayList<>();
    for (double[] vector : vectors) {
      double before = Algebra.norm(Block.column(vector));
      for (int pass = 0; pass < 2; pass++) {
        kept.forEach(unit -> takeOut(unit.data(), vector));
      }
      double after = Algebra.norm(Block.column(vector));
      if (after > DEPENDENT * before) {
        kept.add(Algebra.times(1 / after, Block.column(vector)));
      }
    }
    return new Columns(vectors.get(0).length, kept).joined(block -> block);
  }

  private static void takeOut(double[] unit, double[] vector) {
    double overlap = 0;
    for (int i = 0; i < unit.length; i++) {
      overlap += unit[i] * vector[i];
    }
    for (int i = 0; i < unit.length; i++) {
      vector[i] -= overlap * unit[i];
    }
  }
}
