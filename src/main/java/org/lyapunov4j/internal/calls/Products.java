package org.lyapunov4j.internal.calls;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;

/** The residuals and the equilibration of a Lyapunov equation, and the products of its factors. */
public final class Products {
  private Products() {}

  /** The matrix {@code block 2^power}. */
  public record Multiple(Block block, int power) {}

  /** The relative residual. With {@link Flag#FACTORS}, {@code c} and {@code x} are B and U. */
  public static double residual(Flags flags, Block a, @Nullable Block e, Block c, Block x) {
    int m = SchurCall.innerSize(flags, c);
    Arguments.Binding binding =
        arguments ->
            Bindings.lyapunov4j_residual(
                flags.bitsWith(e),
                a.rows(),
                m,
                arguments.in(a),
                arguments.in(e),
                arguments.in(c),
                arguments.in(x),
                arguments.report());
    return Arguments.call(new Status(), binding).requireOk("The residual").error().orElseThrow();
  }

  /** The residual of {@code X + change}, computed in extra precision. */
  public static Multiple extendedResidual(
      Flags flags, Block a, @Nullable Block e, Block c, Block x, @Nullable Block change) {
    Block residual = Block.zeros(x.rows(), x.columns());
    Status status =
        Arguments.call(
            new Status(),
            arguments ->
                Bindings.lyapunov4j_extended_residual(
                    flags.bitsWith(e),
                    a.rows(),
                    SchurCall.innerSize(flags, c),
                    arguments.in(a),
                    arguments.in(e),
                    arguments.in(c),
                    arguments.in(x),
                    arguments.in(change),
                    arguments.out(residual),
                    arguments.report()));
    return new Multiple(residual, status.requireOk("The residual").count(Bindings.REPORT_POWER));
  }

  /**
   * The powers of two that equilibrate a pencil: a column for its rows, and one for its columns.
   */
  public static Block equilibratingPowers(Flags flags, Block a, @Nullable Block e) {
    Block powers = Block.zeros(a.rows(), 2);
    return Arguments.compute(
        "The equilibration",
        powers,
        arguments ->
            Bindings.lyapunov4j_equilibrate(
                flags.bitsWith(e),
                a.rows(),
                arguments.in(a),
                arguments.in(e),
                arguments.out(powers)));
  }

  /** op(U)' op(U). */
  public static Block square(Flags flags, Block u) {
    Block x = Block.zeros(u.rows(), u.rows());
    return Arguments.compute(
        "The solution X, unlike its factor U,",
        x,
        arguments ->
            Bindings.lyapunov4j_square(flags.bits, u.rows(), arguments.in(u), arguments.out(x)));
  }

  /** The singular values of left E right, largest first. */
  public static double[] singularValues(Block left, @Nullable Block e, Block right) {
    Block values = Block.zeros(Math.min(left.rows(), right.rows()), 1);
    Arguments.compute(
        "The vector of singular values",
        values,
        arguments ->
            Bindings.lyapunov4j_singular_values(
                Flags.NONE.bitsWith(e),
                right.rows(),
                left.rows(),
                arguments.in(left),
                arguments.in(e),
                arguments.in(right),
                arguments.out(values)));
    return values.data();
  }

  /**
   * The errors of those values, from the errors of {@code left' left} and {@code right right'}. The
   * second column has the values that they belong to.
   */
  public static Block singularValueErrors(
      Block left, Block e, Block right, Block leftError, Block rightError) {
    Block errors = Block.zeros(left.rows(), 2);
    return Arguments.compute(
        "The errors of the singular values",
        errors,
        arguments ->
            Bindings.lyapunov4j_hankel_errors(
                left.rows(),
                arguments.in(left),
                arguments.in(e),
                arguments.in(right),
                arguments.in(leftError),
                arguments.in(rightError),
                arguments.out(errors)));
  }

  /**
   * The Hankel singular values, and a column of each basis for every one that the SVD resolves.
   * {@code left' E right = I}.
   *
   * @param rounding what rounding in the product of the factors can do to a value
   */
  public record Bases(Block values, Block left, Block right, double rounding) {}

  /** From the upper triangular factors of {@code Q = L'L} and {@code P = R R'}. */
  public static Bases balancingBases(Block l, @Nullable Block e, Block r) {
    int n = l.rows();
    Status status = new Status();
    Block values = Block.zeros(n, 1);
    Lazy<Block> left = new Lazy<>(() -> Block.zeros(n, status.count(Bindings.REPORT_ORDER)));
    Lazy<Block> right = new Lazy<>(() -> Block.zeros(n, status.count(Bindings.REPORT_ORDER)));
    if (n > 0) {
      Arguments.call(
          status,
          arguments -> {
            long report = arguments.report();
            return Bindings.lyapunov4j_balancing_bases(
                Flags.NONE.bitsWith(e),
                n,
                arguments.inOut(l, left),
                arguments.in(e),
                arguments.inOut(r, right),
                arguments.out(values),
                report);
          });
    }
    status
        .with(Double.isFinite(values.largest()) ? status.code : Bindings.STATUS_OVERFLOW)
        .requireOk("The vector of singular values");
    return new Bases(values, left.get(), right.get(), status.error().orElse(0));
  }
}
