package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;

/** SLICOT's routines that do a whole job without our Schur forms. No matrix is empty. */
public final class ReferenceCalls {
  private ReferenceCalls() {}

  /** SB04MD or SB04QD, for {@code A X + X B = C} or {@code A X B - X = C}. */
  public static Status solveSylvester(Flags flags, Block a, Block b, Block c, Block x) {
    int n = a.rows();
    int m = b.rows();
    Status status = new Status(flags, new Sides<>(Block.zeros(n, 3), Block.zeros(m, 3)));
    Arguments.callReference(
        (long) n + m,
        status,
        arguments ->
            Bindings.lyapunov4j_reference_sylvester(
                flags.bits,
                n,
                m,
                arguments.in(a),
                arguments.in(b),
                arguments.inOut(c, x),
                arguments.report()));
    return withFiniteResult(status, x);
  }

  /** AB09AD, or with a D AB09BD. It overwrites the leading parts, and returns their order. */
  public static int truncate(Flags flags, int order, Block a, Block b, Block c, @Nullable Block d) {
    int n = a.rows();
    Status status =
        Arguments.callReference(
            (long) n + b.columns() + c.rows(),
            new Status(),
            arguments ->
                Bindings.lyapunov4j_reference_truncate(
                    flags.bits,
                    n,
                    b.columns(),
                    c.rows(),
                    order,
                    arguments.inOut(a, a),
                    arguments.inOut(b, b),
                    arguments.inOut(c, c),
                    arguments.inOut(d, d),
                    arguments.out(Block.zeros(n, 1)),
                    arguments.report()));
    if (status.code == Bindings.STATUS_REFERENCE_FAILED) {
      throw failure(d == null ? "AB09AD" : "AB09BD", status, "reduce this model");
    }
    return status.requireOk("The reduced model").count(Bindings.REPORT_ORDER);
  }

  /** AB13DD's peak gain and its frequency. */
  public static double[] peak(
      Flags flags, Block a, @Nullable Block e, Block b, Block c, Block d, double tolerance) {
    Block quotients = Block.zeros(2, 2);
    Status status =
        Arguments.callReference(
            (long) a.rows() + b.columns() + c.rows(),
            new Status(),
            arguments ->
                Bindings.lyapunov4j_reference_peak(
                    flags.bitsWith(e),
                    a.rows(),
                    b.columns(),
                    c.rows(),
                    arguments.in(a),
                    arguments.in(e),
                    arguments.in(b),
                    arguments.in(c),
                    arguments.in(d),
                    tolerance,
                    arguments.inOut(quotients, quotients),
                    arguments.report()));
    if (status.code == Bindings.STATUS_REFERENCE_FAILED || !isFinite(quotients)) {
      throw failure("AB13DD found no peak gain, and", status, "find it");
    }
    status.requireOk("The peak gain");
    return Vectors.of(
        2, k -> quotients.get(1, k) == 0 ? Double.POSITIVE_INFINITY : quotients.get(0, k));
  }

  /** The default engine checks its own results. The reference does not. */
  static Status withFiniteResult(Status status, @Nullable Block result) {
    if (status.code == Bindings.STATUS_PERTURBED
        && !(isFinite(status.report) && isFinite(result))) {
      return status.refused();
    }
    if (status.hasResult()) {
      requireFinite(status, status.report, result);
      if (result != null && status.scale() == 0) {
        return status.isOk() ? status.with(Bindings.STATUS_OVERFLOW) : status.refused();
      }
    }
    return status;
  }

  static void requireFinite(Status status, @Nullable Block... blocks) {
    if (!Arrays.stream(blocks).allMatch(ReferenceCalls::isFinite)) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned non-finite values (NaN or infinity) with INFO = "
              + status.info()
              + ". The default engine may solve this equation.",
          status.info());
    }
  }

  private static boolean isFinite(@Nullable Block block) {
    return block == null || Double.isFinite(block.largest());
  }

  private static ReferenceFailureException failure(String who, Status status, String job) {
    return new ReferenceFailureException(
        "The reference "
            + who
            + " returned INFO = "
            + status.info()
            + ". The default engine may "
            + job
            + ".",
        status.info());
  }
}
