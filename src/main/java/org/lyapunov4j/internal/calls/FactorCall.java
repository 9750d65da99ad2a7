package org.lyapunov4j.internal.calls;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;

/** One call on the product {@code L E R}, where R is an upper triangular factor of a Gramian. */
public final class FactorCall extends Call {
  private static final String VALUES = "The vector of singular values";

  private final Block l;
  private final @Nullable Block e;
  private final Block r;
  private final int n;

  /**
   * The Hankel singular values, and a column of each basis for every one that the SVD resolves.
   * {@code left' E right = I}.
   *
   * @param rounding what rounding in the product of the factors can do to a value
   */
  public record Bases(Block values, Block left, Block right, double rounding) {}

  /**
   * The errors of the singular values. They hold if those of Q and P are right to the two
   * tolerances, relative to their largest entries.
   *
   * @param besideValues the errors, and in a second column the values that they belong to
   */
  public record Errors(Block besideValues, double toleranceOfQ, double toleranceOfP) {}

  /** L is upper triangular too, unless E is null and only the singular values are wanted. */
  public FactorCall(Block l, @Nullable Block e, Block r) {
    super(Flags.NONE, e);
    this.l = l;
    this.e = e;
    this.r = r;
    this.n = r.rows();
  }

  /** Largest first. */
  public double[] singularValues() {
    int m = l.rows();
    Block s = Block.zeros(Math.min(m, n), 1);
    compute(
        VALUES,
        s,
        () -> Bindings.lyapunov4j_singular_values(flags, n, m, in(l), in(e), in(r), out(s)));
    return s.data();
  }

  /** Their errors, from those of {@code Q = L'L} and {@code P = R R'}. */
  public Errors errors(Block ofQ, Block ofP) {
    Block errors = Block.zeros(n, 2);
    Block tolerances = Block.zeros(2, 1);
    compute(
        "The errors of the singular values",
        errors,
        () ->
            Bindings.lyapunov4j_hankel_errors(
                n, in(l), in(e), in(r), in(ofQ), in(ofP), out(errors), out(tolerances)));
    return new Errors(errors, tolerances.get(0, 0), tolerances.get(1, 0));
  }

  /** For {@code Q = L'L} and {@code P = R R'}. */
  public Bases balancingBases() {
    Block s = Block.zeros(n, 1);
    Lazy<Block> left = new Lazy<>(() -> Block.zeros(n, status.count(Bindings.REPORT_ORDER)));
    Lazy<Block> right = new Lazy<>(() -> Block.zeros(n, status.count(Bindings.REPORT_ORDER)));
    compute(
        VALUES,
        s,
        () ->
            Bindings.lyapunov4j_balancing_bases(
                flags, n, inOut(l, left), in(e), inOut(r, right), out(s), report));
    if (!Double.isFinite(s.largest())) {
      throw Failures.overflow(VALUES);
    }
    return new Bases(s, left.get(), right.get(), status.error().orElse(0));
  }
}
