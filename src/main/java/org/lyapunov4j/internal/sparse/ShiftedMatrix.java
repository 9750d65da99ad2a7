package org.lyapunov4j.internal.sparse;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;

/**
 * {@code z E - A} with its factorization. A complex block has the real parts of its columns, and
 * then their imaginary parts.
 *
 * @param imaginary null for a real z
 * @param terms makes {@code |z| |E| + |A|}
 */
public record ShiftedMatrix(
    SparseBlock real,
    @Nullable SparseBlock imaginary,
    Supplier<SparseBlock> terms,
    SparseCall.Factorization factors)
    implements AutoCloseable {
  /** A matrix is singular if the last bits of its entries can change a solution by this share. */
  private static final double SINGULAR = 0.25;

  /** A real block as a complex one. */
  public static Block complex(Block real) {
    return Block.zeros(real.rows(), 2 * real.columns()).put(0, 0, real);
  }

  /** Of a complex block. */
  public static Block realPart(Block x) {
    return Algebra.columns(x, 0, x.columns() / 2);
  }

  /** Of a complex block. */
  public static Block imaginaryPart(Block x) {
    return Algebra.columns(x, x.columns() / 2, x.columns() / 2);
  }

  static Block moduli(Block x) {
    int m = x.columns() / 2;
    return Algebra.of(x.rows(), m, (i, j) -> Math.abs(x.get(i, j)) + Math.abs(x.get(i, j + m)));
  }

  /** For a complex block. */
  Block times(Block x) {
    Block product = real.times(x, false);
    return imaginary == null
        ? product
        : Algebra.plus(
            product,
            1,
            imaginary.times(Algebra.beside(Algebra.negated(imaginaryPart(x)), realPart(x)), false));
  }

  /** What the last bits of A and E can change in that product. */
  Block noiseOfProduct(Block x) {
    return Algebra.times(Math.ulp(1.0), terms.get().times(moduli(x), false));
  }

  /**
   * Whether those bits can make it singular. Two solves come close to its null vectors if it has
   * any, and the worst change of the bits is then known.
   */
  boolean isSingular() {
    Block probe = complex(Block.column(Vectors.probe(real.rows())));
    Block right = factors.solve(probe, false);
    Block left = factors.solve(probe, true);
    Block noise = noiseOfProduct(right);
    Block worst =
        Algebra.of(
            real.rows(),
            2,
            (i, j) -> (j == 0 ? 1 : -1) * Math.signum(left.get(i, j)) * noise.get(i, 0));
    return !(factors.solve(worst, false).largest() < SINGULAR * right.largest());
  }

  @Override
  public void close() {
    factors.close();
  }
}
