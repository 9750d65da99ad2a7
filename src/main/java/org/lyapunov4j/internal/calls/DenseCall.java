package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;

/** One call of dense algebra. */
public final class DenseCall extends Call {
  /** For an operation that takes no flags. */
  public DenseCall() {
    this(Flags.NONE);
  }

  /** For one that does. */
  public DenseCall(Flags flags) {
    super(flags, null);
  }

  /** {@code op(a) b} */
  public Block multiply(Block a, Block b) {
    int m = status.flags.has(Flag.TRANSPOSED) ? a.columns() : a.rows();
    Block c = Block.zeros(m, b.columns());
    return compute(
        "The product",
        c,
        () -> Bindings.lyapunov4j_multiply(flags, m, b.columns(), b.rows(), in(a), in(b), out(c)));
  }

  /** {@code a \ b}, which is not finite if a is singular. */
  public Block divide(Block a, Block b) {
    Block x = Block.zeros(b.rows(), b.columns());
    return compute(
        "The quotient",
        x,
        () -> Bindings.lyapunov4j_divide(b.rows(), b.columns(), in(a), in(b), out(x)));
  }

  /** op(U)' op(U). */
  public Block square(Block u) {
    Block x = Block.zeros(u.rows(), u.rows());
    return compute(
        "The solution X, unlike its factor U,",
        x,
        () -> Bindings.lyapunov4j_square(flags, u.rows(), in(u), out(x)));
  }

  /** The upper triangle is the R of a square or tall matrix's QR factorization. */
  public Block triangularize(Block a) {
    Block r = Block.zeros(a.rows(), a.columns());
    return compute(
        "The factor",
        r,
        () -> Bindings.lyapunov4j_triangularize(a.rows(), a.columns(), inOut(a, r)));
  }

  /** The columns of a, which has rows, by falling independence, beside the size that each adds. */
  public Block orderColumns(Block a) {
    Block order = Block.zeros(a.columns(), 2);
    return compute(
        "The rank",
        order,
        () -> Bindings.lyapunov4j_order_columns(a.rows(), a.columns(), in(a), out(order)));
  }

  /** {@code l e r - target}, in as many words as the flags say. Null is the identity. */
  public Block productError(Block l, @Nullable Block e, Block r, Block target) {
    Block error = Block.zeros(l.rows(), r.columns());
    return compute(
        "The product",
        error,
        () ->
            Bindings.lyapunov4j_product_error(
                flags, l.rows(), r.columns(), r.rows(), in(l), in(e), in(r), inOut(target, error)));
  }

  /**
   * The form with those eigenvalues first whose entry of {@code leading} is not zero, or nothing if
   * two are too close to change places.
   */
  public Optional<SchurFactors> reorder(SchurFactors form, Block leading) {
    Block s = form.s().copy();
    Block t = form.t() == null ? null : form.t().copy();
    Block q = form.leftBasis().copy();
    Block z = form.rightBasis().copy();
    int bits = Flags.NONE.with(Flag.GENERALIZED, t != null).bits;
    run(
        () ->
            Bindings.lyapunov4j_reorder(
                bits, s.rows(), inOut(s), inOut(t), inOut(q), inOut(z), in(leading)));
    if (!status.isSingular()) {
      status.requireOk("The reordering");
    }
    return Optional.of(SchurFactors.of(null, null, s, t, q, z)).filter(done -> status.isOk());
  }

  /** Whether a symmetric matrix, scaled to a unit diagonal, has no eigenvalue under -tolerance. */
  public boolean isSemidefinite(Block a, double tolerance) {
    Block answer = Block.zeros(Math.min(1, a.rows()), 1);
    compute(
        "The covariance",
        answer,
        () -> Bindings.lyapunov4j_test_semidefinite(a.rows(), in(a), tolerance, out(answer)));
    return a.rows() == 0 || answer.get(0, 0) != 0;
  }

  /**
   * The R of the QR factorization of two complex triangles, whose parts alternate in each column.
   */
  public Block complexTriangle(Block top, Block bottom) {
    Block r = Block.zeros(top.rows(), top.columns());
    return compute(
        "The factor",
        r,
        () -> Bindings.lyapunov4j_complex_triangle(top.columns(), inOut(top, r), in(bottom)));
  }

  /** Those of a complex pencil in that layout. The flags say whether there is an E. */
  public List<Eigenvalue> complexEigenvalues(Block a, @Nullable Block e) {
    Block values = Block.zeros(a.rows(), 2);
    compute(
        "The search for the eigenvalues",
        values,
        () ->
            Bindings.lyapunov4j_complex_eigenvalues(flags, a.columns(), in(a), in(e), out(values)));
    return IntStream.range(0, a.columns())
        .mapToObj(
            k ->
                new Eigenvalue(
                    values.get(2 * k, 0), values.get(2 * k + 1, 0), values.get(2 * k, 1)))
        .toList();
  }
}
