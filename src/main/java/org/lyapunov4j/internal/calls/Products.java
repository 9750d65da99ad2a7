package org.lyapunov4j.internal.calls;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;

/** The native calls that need no Schur form. They are the same for both engines. */
public final class Products {
  private Products() {}

  /** The relative residual. With {@link Flag#FACTORS}, {@code c} and {@code x} are B and U. */
  public static double residual(Flags flags, Block a, @Nullable Block e, Block c, Block x) {
    return a.rows() == 0
        ? 0
        : run(
                "The residual",
                Block.zeros(Bindings.REPORT_LENGTH, 1),
                (staging, report) ->
                    Bindings.lyapunov4j_residual(
                        bits(flags, e),
                        a.rows(),
                        NativeCall.innerSize(flags, c),
                        staging.copyOf(a),
                        staging.copyOf(e),
                        staging.copyOf(c),
                        staging.copyOf(x),
                        report))
            .data()[Bindings.REPORT_ERROR];
  }

  /** op(U)' op(U). */
  public static Block square(Flags flags, Block u) {
    return run(
        "The solution X, unlike its factor U,",
        Block.zeros(u.rows(), u.rows()),
        (staging, x) -> Bindings.lyapunov4j_square(flags.bits, u.rows(), staging.copyOf(u), x));
  }

  /** The singular values of left E right, largest first. */
  public static double[] singularValues(Block left, @Nullable Block e, Block right) {
    return run(
            "The vector of singular values",
            Block.zeros(Math.min(left.rows(), right.rows()), 1),
            (staging, values) ->
                Bindings.lyapunov4j_singular_values(
                    bits(Flags.NONE, e),
                    right.rows(),
                    left.rows(),
                    staging.copyOf(left),
                    staging.copyOf(e),
                    staging.copyOf(right),
                    values))
        .data();
  }

  /**
   * The errors of those values, from the errors of {@code left' left} and {@code right right'}. The
   * second column has the values that they belong to.
   */
  public static Block singularValueErrors(
      Block left, Block e, Block right, Block leftError, Block rightError) {
    return run(
        "The errors of the singular values",
        Block.zeros(left.rows(), 2),
        (staging, errors) ->
            Bindings.lyapunov4j_hankel_errors(
                left.rows(),
                staging.copyOf(left),
                staging.copyOf(e),
                staging.copyOf(right),
                staging.copyOf(leftError),
                staging.copyOf(rightError),
                errors));
  }

  /** The matrix {@code block 2^power}. */
  public record Multiple(Block block, int power) {}

  /** The residual of {@code X + change}, computed in extra precision. */
  public static Multiple extendedResidual(
      Flags flags, Block a, @Nullable Block e, Block c, Block x, @Nullable Block change) {
    Block report = Block.zeros(Bindings.REPORT_LENGTH, 1);
    Block residual =
        run(
            "The residual",
            Block.zeros(x.rows(), x.columns()),
            (staging, result) -> {
              long figures = staging.copyOf(report);
              int status =
                  Bindings.lyapunov4j_extended_residual(
                      bits(flags, e),
                      a.rows(),
                      NativeCall.innerSize(flags, c),
                      staging.copyOf(a),
                      staging.copyOf(e),
                      staging.copyOf(c),
                      staging.copyOf(x),
                      staging.copyOf(change),
                      result,
                      figures);
              staging.copyBack(figures, report);
              return status;
            });
    return new Multiple(residual, (int) report.data()[Bindings.REPORT_POWER]);
  }

  /**
   * The powers of two that equilibrate a pencil: a column for its rows, and one for its columns.
   */
  public static Block equilibratingPowers(Flags flags, Block a, @Nullable Block e) {
    return run(
        "The equilibration",
        Block.zeros(a.rows(), 2),
        (staging, powers) ->
            Bindings.lyapunov4j_equilibrate(
                bits(flags, e), a.rows(), staging.copyOf(a), staging.copyOf(e), powers));
  }

  static int bits(Flags flags, @Nullable Block e) {
    return flags.with(Flag.GENERALIZED, e != null).bits;
  }

  /** Stages one call, and copies its result back. */
  static Block run(String subject, Block result, NativeCall.Body body) {
    if (result.rows() == 0 || result.columns() == 0) {
      return result;
    }
    NativeCall.admitted(
        staging -> {
          long address = staging.spaceFor(result);
          int status = body.run(staging, address);
          if (status != Bindings.STATUS_OK) {
            throw Failures.of(status, subject);
          }
          staging.copyBack(address, result);
        });
    return result;
  }
}
