package org.lyapunov4j.internal.calls;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/** The native calls of dense algebra and of sampling. */
public final class SystemCalls {
  private SystemCalls() {}

  /** {@code a b} */
  public static Block multiply(Block a, Block b) {
    Block c = Block.zeros(a.rows(), b.columns());
    return Arguments.compute(
        "The product",
        c,
        arguments ->
            Bindings.lyapunov4j_multiply(
                a.rows(),
                b.columns(),
                a.columns(),
                arguments.in(a),
                arguments.in(b),
                arguments.out(c)));
  }

  /** {@code a \ b}, which is not finite if a is singular. */
  public static Block divide(Block a, Block b) {
    Block x = Block.zeros(b.rows(), b.columns());
    return Arguments.compute(
        "The quotient",
        x,
        arguments ->
            Bindings.lyapunov4j_divide(
                b.rows(), b.columns(), arguments.in(a), arguments.in(b), arguments.out(x)));
  }

  /** The upper triangle is the R of a square or tall matrix's QR factorization. */
  public static Block triangularize(Block a) {
    Block r = Block.zeros(a.rows(), a.columns());
    return Arguments.compute(
        "The factor",
        r,
        arguments ->
            Bindings.lyapunov4j_triangularize(a.rows(), a.columns(), arguments.inOut(a, r)));
  }

  /** The columns of a, which has rows, by falling independence, beside the size that each adds. */
  public static Block orderColumns(Block a) {
    Block order = Block.zeros(a.columns(), 2);
    return Arguments.compute(
        "The rank",
        order,
        arguments ->
            Bindings.lyapunov4j_order_columns(
                a.rows(), a.columns(), arguments.in(a), arguments.out(order)));
  }

  /** {@code left middle right - target}, computed in extra precision. Null is the identity. */
  public static Block productError(Block left, @Nullable Block middle, Block right, Block target) {
    return productError(Flags.NONE, left, middle, right, target);
  }

  /** {@code left middle right}, rounded only at the end even if it cancels by thirty digits. */
  public static Block exactProduct(Block left, @Nullable Block middle, Block right) {
    Block zeros = Block.zeros(left.rows(), right.columns());
    return productError(Flags.NONE.with(Flag.THREE_WORDS), left, middle, right, zeros);
  }

  private static Block productError(
      Flags flags, Block left, @Nullable Block middle, Block right, Block target) {
    Block error = Block.zeros(target.rows(), target.columns());
    return Arguments.compute(
        "The product",
        error,
        arguments ->
            Bindings.lyapunov4j_product_error(
                flags.bits,
                left.rows(),
                right.columns(),
                left.columns(),
                arguments.in(left),
                arguments.in(middle),
                arguments.in(right),
                arguments.inOut(target, error)));
  }

  /**
   * The form with those eigenvalues first whose entry of {@code leading} is not zero, or nothing if
   * two are too close to change places.
   */
  public static Optional<SchurFactors> reorder(SchurFactors form, Block leading) {
    int n = leading.rows();
    Block t = form.t() == null ? null : Block.zeros(n, n);
    SchurFactors result =
        SchurFactors.of(null, null, Block.zeros(n, n), t, Block.zeros(n, n), Block.zeros(n, n));
    Status status =
        Arguments.call(
            new Status(),
            arguments ->
                Bindings.lyapunov4j_reorder(
                    Flags.NONE.bitsWith(t),
                    n,
                    arguments.inOut(form.s(), result.s()),
                    arguments.inOut(form.t(), t),
                    arguments.inOut(form.leftBasis(), result.q()),
                    arguments.inOut(form.rightBasis(), result.z()),
                    arguments.in(leading)));
    if (status.isSingular()) {
      return Optional.empty();
    }
    status.requireOk("The reordering");
    return Optional.of(result);
  }

  /** Whether a symmetric matrix, scaled to a unit diagonal, has no eigenvalue under -tolerance. */
  public static boolean isSemidefinite(Block a, double tolerance) {
    Block answer = Block.zeros(Math.min(1, a.rows()), 1);
    Arguments.compute(
        "The covariance",
        answer,
        arguments ->
            Bindings.lyapunov4j_test_semidefinite(
                a.rows(), arguments.in(a), tolerance, arguments.out(answer)));
    return a.rows() == 0 || answer.get(0, 0) != 0;
  }

  /** The A and the B of the samples under a zero-order hold. */
  public record Held(Block a, Block b) {}

  /** For a regular E. */
  public static Held holdInput(Block a, @Nullable Block e, Block b, double time) {
    Held held = new Held(Block.zeros(a.rows(), a.rows()), Block.zeros(b.rows(), b.columns()));
    Arguments.compute(
        "The computation of the samples",
        held.a,
        arguments ->
            Bindings.lyapunov4j_hold_input(
                b.rows(),
                b.columns(),
                arguments.inOut(a, held.a),
                arguments.in(e),
                arguments.inOut(b, held.b),
                time));
    return held;
  }

  /** The controllability Gramian over a positive time, or in discrete time so many samples. */
  public static Block finiteGramian(
      Flags flags, Block a, @Nullable Block e, Block b, double length) {
    Block gramian = Block.zeros(a.rows(), a.rows());
    return Arguments.compute(
        "The computation of the Gramian",
        gramian,
        arguments ->
            Bindings.lyapunov4j_finite_gramian(
                flags.bits,
                b.rows(),
                b.columns(),
                arguments.in(a),
                arguments.in(e),
                arguments.in(b),
                length,
                arguments.out(gramian)));
  }
}
