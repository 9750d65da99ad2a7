package org.lyapunov4j.internal;

import org.jspecify.annotations.Nullable;

/** The native calls that need no Schur form. They are the same for both engines. */
public final class Products {
  private Products() {}

  /** The relative residual. With FLAG_FACTORS, {@code c} and {@code x} are B and U. */
  public static double residual(int flags, Block a, @Nullable Block e, Block c, Block x) {
    return a.rows == 0
        ? 0
        : run(
                "The residual",
                Block.zeros(Bindings.REPORT_LENGTH, 1),
                (staging, report) ->
                    Bindings.lyapunov4j_residual(
                        flags | generalized(e),
                        a.rows,
                        NativeCall.innerSize(flags, c),
                        staging.copyOf(a),
                        staging.copyOf(e),
                        staging.copyOf(c),
                        staging.copyOf(x),
                        report))
            .data[Bindings.REPORT_ERROR];
  }

  /** op(U)' op(U). */
  public static Block square(int flags, Block u) {
    return run(
        "The solution X, unlike its factor U,",
        Block.zeros(u.rows, u.rows),
        (staging, x) -> Bindings.lyapunov4j_square(flags, u.rows, staging.copyOf(u), x));
  }

  /** The singular values of left E right, largest first. */
  public static double[] singularValues(Block left, @Nullable Block e, Block right) {
    return run(
            "The vector of singular values",
            Block.zeros(Math.min(left.rows, right.rows), 1),
            (staging, values) ->
                Bindings.lyapunov4j_singular_values(
                    generalized(e),
                    right.rows,
                    left.rows,
                    staging.copyOf(left),
                    staging.copyOf(e),
                    staging.copyOf(right),
                    values))
        .data;
  }

  /** The powers of two D that even out the rows and columns of {@code D^-1 A D}. */
  public static double[] balancingDiagonal(Block a) {
    return run(
            "The balancing",
            Block.zeros(a.rows, 1),
            (staging, diagonal) -> Bindings.lyapunov4j_balance(a.rows, staging.copyOf(a), diagonal))
        .data;
  }

  private static int generalized(@Nullable Block e) {
    return e == null ? 0 : Bindings.FLAG_GENERALIZED;
  }

  private static Block run(String subject, Block result, NativeCall.Body body) {
    if (result.rows == 0) {
      return result;
    }
    NativeLibrary.require();
    BlasGate.enter();
    try (Staging staging = new Staging()) {
      long address = staging.spaceFor(result);
      int status = body.run(staging, address);
      if (status != Bindings.STATUS_OK) {
        throw Failures.of(status, subject);
      }
      staging.copyBack(address, result);
      return result;
    } finally {
      BlasGate.leave();
    }
  }
}
