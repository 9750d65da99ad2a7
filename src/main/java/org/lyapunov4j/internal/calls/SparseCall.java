package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;

/** One call on square sparse matrices. */
public final class SparseCall extends Call {
  private long address;

  /**
   * An order of the states that keeps factors sparse.
   *
   * @param entries those of a Cholesky factor in that order, as far as an int counts
   * @param multiplications those that it takes
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Ordering(int[] states, double entries, double multiplications) {}

  /** An LU or Cholesky factorization in native memory, for one thread. */
  public record Factorization(long address, boolean isComplex) implements AutoCloseable {
    /** If it is complex, the columns are real parts and then as many imaginary parts. */
    public Block solve(Block right, boolean transposed) {
      return new SparseCall(Flags.NONE.with(Flag.TRANSPOSED, transposed)).solve(this, right);
    }

    @Override
    public void close() {
      Bindings.lyapunov4j_sparse_release(address);
    }
  }

  /** Prepares it. */
  public SparseCall(Flags flags) {
    super(flags, null);
  }

  /** For a symmetric pattern that has the diagonal. */
  public Ordering order(SparseBlock pattern) {
    int n = pattern.rows();
    Block order = Block.zeros(n, 1);
    Block cost = Block.zeros(2, 1);
    compute(
        "The ordering",
        order,
        () ->
            Bindings.lyapunov4j_sparse_order(
                n, in(pattern.starts()), in(pattern.indices()), out(order), out(cost)));
    return new Ordering(
        Arrays.stream(order.data()).mapToInt(k -> (int) k).toArray(),
        cost.get(0, 0),
        cost.get(1, 0));
  }

  /** Nothing if a pivot fails. The imaginary parts, if any, are those of the matrix's entries. */
  public Optional<Factorization> factor(SparseBlock a, double @Nullable [] imaginary) {
    run(
        () -> {
          long parts = imaginary == null ? 0 : in(Block.column(imaginary));
          address =
              Bindings.lyapunov4j_sparse_factor(
                  flags, a.rows(), in(a.starts()), in(a.indices()), values(a), parts);
          return (int) -Math.min(address, 0);
        });
    status.throwIfOutOfMemory();
    return status.isOk()
        ? Optional.of(new Factorization(address, imaginary != null))
        : Optional.empty();
  }

  /** As {@link PencilCall#equilibratingPowers}. Without the flag of an E, that is the identity. */
  public Block equilibratingPowers(SparseBlock a, SparseBlock e) {
    Block powers = Block.zeros(a.rows(), 2);
    return compute(
        "The equilibration",
        powers,
        () ->
            Bindings.lyapunov4j_sparse_equilibrate(
                flags,
                a.rows(),
                in(a.starts()),
                in(a.indices()),
                values(a),
                in(e.starts()),
                in(e.indices()),
                values(e),
                out(powers)));
  }

  private Block solve(Factorization by, Block right) {
    int m = by.isComplex ? right.columns() / 2 : right.columns();
    Block x = Block.zeros(right.rows(), right.columns());
    return compute(
        "The solution",
        x,
        () -> Bindings.lyapunov4j_sparse_solve(flags, by.address, m, inOut(right, x)));
  }

  private long values(SparseBlock a) {
    return in(Block.column(a.values()));
  }
}
