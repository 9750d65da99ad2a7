package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** One call of a routine of SLICOT that does a whole job on A and B. No matrix is empty. */
public final class ReferenceCall extends Call {
  private final Block a;
  private final Block b;
  private final int n;
  private final int m;

  /** Prepares it. */
  public ReferenceCall(Flags flags, Block a, Block b) {
    super(new Status(flags, new Sides<>(Block.zeros(a.rows(), 3), Block.zeros(b.columns(), 3))));
    this.a = a;
    this.b = b;
    this.n = a.rows();
    this.m = b.columns();
  }

  /** SB04MD or SB04QD, for {@code A X + X B = C} or {@code A X B - X = C}. */
  public Status solveSylvester(Block c, Block x) {
    alone(
        0,
        () ->
            Bindings.lyapunov4j_reference_sylvester(
                flags, n, m, in(a), in(b), inOut(c, x), report));
    return withFiniteResult(status, x);
  }

  /** AB09AD, or with a D AB09BD. It overwrites the leading parts, and returns their order. */
  public int truncate(Block c, @Nullable Block d, int order) {
    int p = c.rows();
    Block hsv = Block.zeros(n, 1);
    alone(
        p,
        () ->
            Bindings.lyapunov4j_reference_truncate(
                flags, n, m, p, order, inOut(a), inOut(b), inOut(c), inOut(d), out(hsv), report));
    if (status.code == Bindings.STATUS_REFERENCE_FAILED) {
      throw failure(status, d == null ? "AB09AD returned" : "AB09BD returned", "reduce this model");
    }
    return status.requireOk("The reduced model").count(Bindings.REPORT_ORDER);
  }

  /** AB13DD's peak gain and its frequency. */
  public double[] peak(Block c, Block d, @Nullable Block e, double tolerance) {
    int p = c.rows();
    Block q = Block.zeros(2, 2);
    alone(
        p,
        () ->
            Bindings.lyapunov4j_reference_peak(
                flags, n, m, p, in(a), in(e), in(b), in(c), in(d), tolerance, inOut(q), report));
    if (status.code == Bindings.STATUS_REFERENCE_FAILED || !isFinite(q)) {
      throw failure(status, "AB13DD found no peak gain, and returned", "find it");
    }
    status.requireOk("The peak gain");
    return Vectors.of(2, k -> q.get(1, k) == 0 ? Double.POSITIVE_INFINITY : q.get(0, k));
  }

  private void alone(long outputs, IntSupplier binding) {
    ReferenceLibrary.alone(outputs + n + m, () -> run(binding));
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
    if (!Arrays.stream(blocks).allMatch(ReferenceCall::isFinite)) {
      String deed = "SLICOT returned non-finite values (NaN or infinity) with";
      throw failure(status, deed, "solve this equation");
    }
  }

  private static boolean isFinite(@Nullable Block block) {
    return block == null || Double.isFinite(block.largest());
  }

  private static ReferenceFailureException failure(Status status, String deed, String job) {
    String cause = "The reference " + deed + " INFO = " + status.info();
    return new ReferenceFailureException(
        cause + ". The default engine may " + job + ".", status.info());
  }
}
