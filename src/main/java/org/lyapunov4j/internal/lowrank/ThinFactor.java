package org.lyapunov4j.internal.lowrank;

import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.sparse.SparseSystem;

/** A Gramian {@code Z Z'} that has passed the check of its residual. */
public final class ThinFactor {
  /** The norm of an image of so many random vectors gives that of a matrix to about a half. */
  private static final int PROBES = 4;

  /** The limit of the residual, where the largest entries stand for the norms of A and E. */
  private static final double LIMIT = 1e-11;

  private final ScaledSystem system;
  private final Columns columns;
  private final boolean transposed;

  /** Throws if the solves have been too inaccurate for the iteration's own residual to be true. */
  ThinFactor(ScaledSystem system, Columns columns, boolean transposed) {
    this.system = system;
    this.columns = columns;
    this.transposed = transposed;
    if (!(residual(
            system.pencil().a(),
            system.pencil().e(),
            system.rightFactor(transposed),
            Block::largest,
            columns)
        <= LIMIT)) {
      throw ScalingSearch.failure("The low-rank factor");
    }
  }

  /** Z in the given units, with no more columns than rows. */
  public Block z() {
    Block z = columns.joined(block -> system.asGiven(block, transposed));
    if (!Double.isFinite(z.largest())) {
      throw Failures.overflow("The factor");
    }
    return z.columns() > z.rows() ? Algebra.triangle(z.transposed()).transposed() : z;
  }

  /** The relative residual in the given units, as that of a dense solution is defined. */
  public double residual() {
    SparseSystem given = system.given();
    return residual(
        given.a(),
        given.eOrIdentity(),
        transposed ? given.c().transposed() : given.b(),
        Algebra::norm,
        Columns.of(z()));
  }

  private double residual(
      SparseBlock a, SparseBlock e, Block right, ToDoubleFunction<Block> norm, Columns z) {
    int n = a.rows();
    Block v = new Block(Vectors.probe(n * PROBES), n, PROBES);
    UnaryOperator<Block> gramian = block -> z.times(z.transposedTimes(block));
    Block ofA = gramian.apply(a.times(v, !transposed));
    Block ofE = gramian.apply(e.times(v, !transposed));
    Block constant = Algebra.times(right, Algebra.transposedTimes(right, v));
    boolean discrete = system.given().boundary().discrete();
    Block terms =
        Algebra.plus(
            a.times(discrete ? ofA : ofE, transposed),
            discrete ? -1 : 1,
            e.times(discrete ? ofE : ofA, transposed));
    double sizeOfA = norm.applyAsDouble(Block.column(a.values()));
    double sizeOfE =
        system.given().e() == null
            ? Vectors.largest(e.values())
            : norm.applyAsDouble(Block.column(e.values()));
    double operator = discrete ? sizeOfA * sizeOfA + sizeOfE * sizeOfE : 2 * sizeOfA * sizeOfE;
    double left = Algebra.norm(Algebra.plus(terms, 1, constant));
    return left == 0
        ? 0
        : left / (operator * Algebra.norm(gramian.apply(v)) + Algebra.norm(constant));
  }
}
