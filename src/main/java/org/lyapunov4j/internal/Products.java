package org.lyapunov4j.internal;

import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The native calls that need no Schur form. They are the same for both engines. */
public final class Products {
  private Products() {}

  /** The relative residual. With FLAG_FACTORS, {@code c} and {@code x} are B and U. */
  public static double residual(int flags, Block a, @Nullable Block e, Block c, Block x) {
    Block report = Block.zeros(Bindings.REPORT_LENGTH, 1);
    run(
        "The residual",
        a.rows,
        staging -> {
          long address = staging.copyOf(report);
          int status =
              Bindings.lyapunov4j_residual(
                  flags | generalized(e),
                  a.rows,
                  NativeCall.innerSize(flags, c),
                  staging.copyOf(a),
                  staging.copyOf(e),
                  staging.copyOf(c),
                  staging.copyOf(x),
                  address);
          staging.copyBack(address, report);
          return status;
        });
    return report.data[Bindings.REPORT_ERROR];
  }

  /** op(U)' op(U). */
  public static Block square(int flags, Block u) {
    Block x = Block.zeros(u.rows, u.rows);
    run(
        "The solution X, unlike its factor U,",
        u.rows,
        staging -> {
          long address = staging.spaceFor(x);
          int status = Bindings.lyapunov4j_square(flags, u.rows, staging.copyOf(u), address);
          staging.copyBack(address, x);
          return status;
        });
    return x;
  }

  /** The singular values of left E right, largest first. */
  public static double[] singularValues(Block left, @Nullable Block e, Block right) {
    Block values = Block.zeros(Math.min(left.rows, right.rows), 1);
    run(
        "The vector of singular values",
        values.rows,
        staging -> {
          long address = staging.spaceFor(values);
          int status =
              Bindings.lyapunov4j_singular_values(
                  generalized(e),
                  right.rows,
                  left.rows,
                  staging.copyOf(left),
                  staging.copyOf(e),
                  staging.copyOf(right),
                  address);
          staging.copyBack(address, values);
          return status;
        });
    return values.data;
  }

  private static int generalized(@Nullable Block e) {
    return e == null ? 0 : Bindings.FLAG_GENERALIZED;
  }

  private static void run(String subject, int size, ToIntFunction<Staging> body) {
    if (size == 0) {
      return;
    }
    NativeLibrary.require();
    BlasGate.enter();
    try (Staging staging = new Staging()) {
      int status = body.applyAsInt(staging);
      if (status != Bindings.STATUS_OK) {
        throw Failures.of(status, subject);
      }
    } finally {
      BlasGate.leave();
    }
  }
}
