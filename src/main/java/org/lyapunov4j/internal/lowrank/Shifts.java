package org.lyapunov4j.internal.lowrank;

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

  /** The residual, and the ten newest blocks. */
  private static final int DIRECTIONS = 11;

  private final SparsePencil pencil;
  private final Block directions;
  private final Block product;

  Shifts(SparsePencil pencil) {
    this.pencil = pencil;
    this.directions = Block.zeros(pencil.a().rows(), DIRECTIONS);
    this.product = Block.zeros(pencil.a().rows(), DIRECTIONS);
  }

  /** A point z to the right of the axis, and the Ritz value that it mirrors. */
  record Shift(Complex z, Complex ritzValue) {}

  Optional<Shift> next(AdiFactor factor) {
    int count = orthonormalize(factor.findDirections(directions));
    Block basis = new Block(directions.data(), directions.rows(), count);
    Block image = new Block(product.data(), product.rows(), count);
    Block a = Algebra.transposedTimes(basis, pencil.a().times(basis, factor.transposed, image));
    Block e = Algebra.transposedTimes(basis, pencil.e().times(basis, factor.transposed, image));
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

  /** By the method of Gram and Schmidt, twice. Returns how many directions are left. */
  private int orthonormalize(int count) {
    int n = directions.rows();
    double[] all = directions.data();
    int kept = 0;
    for (int k = 0; k < count; k++) {
      System.arraycopy(all, k * n, all, kept * n, n);
      multiply(kept, Math.scalb(1.0, -Math.getExponent(directions.largestInColumn(kept))));
      double before = dot(kept, kept);
      for (int pass = 0; pass < 2 * kept; pass++) {
        takeOut(pass % kept, kept);
      }
      double after = dot(kept, kept);
      if (after > DEPENDENT * DEPENDENT * before) {
        multiply(kept++, 1 / Math.sqrt(after));
      }
    }
    return kept;
  }

  private double dot(int one, int other) {
    int n = directions.rows();
    double[] all = directions.data();
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += all[one * n + i] * all[other * n + i];
    }
    return sum;
  }

  private void takeOut(int unit, int column) {
    int n = directions.rows();
    double[] all = directions.data();
    double overlap = dot(unit, column);
    for (int i = 0; i < n; i++) {
      all[column * n + i] -= overlap * all[unit * n + i];
    }
  }

  private void multiply(int column, double factor) {
    double[] all = directions.data();
    for (int i = column * directions.rows(); i < (column + 1) * directions.rows(); i++) {
      all[i] *= factor;
    }
  }
}
