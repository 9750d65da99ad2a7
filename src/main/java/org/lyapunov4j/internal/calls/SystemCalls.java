package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** The native calls of model reduction and sampling. */
public final class SystemCalls {
  private SystemCalls() {}

  /** {@code a b} */
  public static Block multiply(Block a, Block b) {
    return Products.run(
        "The product",
        Block.zeros(a.rows(), b.columns()),
        (staging, c) ->
            Bindings.lyapunov4j_multiply(
                a.rows(), b.columns(), a.columns(), staging.copyOf(a), staging.copyOf(b), c));
  }

  /** {@code a \ b}, which is not finite if a is singular. */
  public static Block divide(Block a, Block b) {
    return Products.run(
        "The quotient",
        Block.zeros(b.rows(), b.columns()),
        (staging, x) ->
            Bindings.lyapunov4j_divide(
                b.rows(), b.columns(), staging.copyOf(a), staging.copyOf(b), x));
  }

  /** The upper triangle is the R of a square or tall matrix's QR factorization. */
  public static Block triangularize(Block a) {
    return Products.run(
        "The factor",
        Block.zeros(a.rows(), a.columns()),
        (staging, r) -> {
          staging.copyTo(r, a);
          return Bindings.lyapunov4j_triangularize(a.rows(), a.columns(), r);
        });
  }

  /**
   * A column with those of a by falling independence, and one with the size of what each adds. It
   * has rows.
   */
  public static Block orderColumns(Block a) {
    return Products.run(
        "The rank",
        Block.zeros(a.columns(), 2),
        (staging, order) ->
            Bindings.lyapunov4j_order_columns(a.rows(), a.columns(), staging.copyOf(a), order));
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
    return Products.run(
        "The product",
        Block.zeros(target.rows(), target.columns()),
        (staging, error) -> {
          staging.copyTo(error, target);
          return Bindings.lyapunov4j_product_error(
              flags.bits,
              left.rows(),
              right.columns(),
              left.columns(),
              staging.copyOf(left),
              staging.copyOf(middle),
              staging.copyOf(right),
              error);
        });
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
    boolean[] failed = {false};
    Products.run(
        "The reordering",
        result.s(),
        (staging, s) -> {
          staging.copyTo(s, form.s());
          long[] at =
              Stream.of(form.t(), form.leftBasis(), form.rightBasis(), leading)
                  .mapToLong(staging::copyOf)
                  .toArray();
          int status =
              Bindings.lyapunov4j_reorder(
                  Products.bits(Flags.NONE, t), n, s, at[0], at[1], at[2], at[3]);
          staging.copyBack(at[0], t);
          staging.copyBack(at[1], result.q());
          staging.copyBack(at[2], result.z());
          failed[0] = status == Bindings.STATUS_SINGULAR;
          return failed[0] ? Bindings.STATUS_OK : status;
        });
    return failed[0] ? Optional.empty() : Optional.of(result);
  }

  /** Whether a symmetric matrix, scaled to a unit diagonal, has no eigenvalue under -tolerance. */
  public static boolean isSemidefinite(Block a, double tolerance) {
    return a.rows() == 0
        || Products.run(
                    "The covariance",
                    Block.zeros(1, 1),
                    (staging, answer) ->
                        Bindings.lyapunov4j_test_semidefinite(
                            a.rows(), staging.copyOf(a), tolerance, answer))
                .get(0, 0)
            != 0;
  }

  /** The A and the B of the samples under a zero-order hold. */
  public static Block[] holdInput(Block a, @Nullable Block e, Block b, double time) {
    Block held = Block.zeros(b.rows(), b.columns());
    Block transition =
        Products.run(
            "The computation of the samples",
            Block.zeros(a.rows(), a.rows()),
            (staging, result) -> {
              staging.copyTo(result, a);
              long input = staging.copyOf(b);
              int status =
                  Bindings.lyapunov4j_hold_input(
                      b.rows(), b.columns(), result, staging.copyOf(e), input, time);
              staging.copyBack(input, held);
              return status;
            });
    return new Block[] {transition, held};
  }

  /** The controllability Gramian over a positive time, or in discrete time so many samples. */
  public static Block finiteGramian(
      Flags flags, Block a, @Nullable Block e, Block b, double length) {
    return Products.run(
        "The computation of the Gramian",
        Block.zeros(a.rows(), a.rows()),
        (staging, result) ->
            Bindings.lyapunov4j_finite_gramian(
                flags.bits,
                b.rows(),
                b.columns(),
                staging.copyOf(a),
                staging.copyOf(e),
                staging.copyOf(b),
                length,
                result));
  }

  /**
   * The Hankel singular values, and a column of each basis for every one that the SVD resolves.
   * {@code left' E right = I}.
   *
   * @param rounding what rounding in the product of the factors can do to a value
   */
  public record Bases(Block values, Block left, Block right, double rounding) {}

  /** From the factors of {@code Q = L'L} and {@code P = R R'}. */
  public static Bases balancingBases(Block l, @Nullable Block e, Block r) {
    int n = l.rows();
    Block report = Block.zeros(Bindings.REPORT_LENGTH, 1);
    Block[] bases = {Block.zeros(n, 0), Block.zeros(n, 0)};
    Block values =
        Products.run(
            "The vector of singular values",
            Block.zeros(n, 1),
            (staging, result) -> {
              long[] at = {staging.copyOf(l), staging.copyOf(r), staging.copyOf(report)};
              int status =
                  Bindings.lyapunov4j_balancing_bases(
                      Products.bits(Flags.NONE, e),
                      n,
                      at[0],
                      staging.copyOf(e),
                      at[1],
                      result,
                      at[2]);
              staging.copyBack(at[2], report);
              for (int side = 0; side < 2; side++) {
                bases[side] = Block.zeros(n, (int) report.get(Bindings.REPORT_DETAIL, 0));
                staging.copyBack(at[side], bases[side]);
              }
              return status;
            });
    if (!Double.isFinite(values.largest())) {
      throw Failures.overflow("The vector of singular values");
    }
    return new Bases(values, bases[0], bases[1], report.get(Bindings.REPORT_ERROR, 0));
  }

  /**
   * AB09AD, or with a D AB09BD. It overwrites the leading parts of the matrices, none of which is
   * empty.
   *
   * @return the order that it chose
   */
  public static int truncateByReference(
      Flags flags, int order, Block a, Block b, Block c, @Nullable Block d) {
    Block report = Block.zeros(Bindings.REPORT_LENGTH, 1);
    List<@Nullable Block> blocks = Arrays.asList(a, b, c, d, report);
    boolean[] failed = {false};
    ReferenceLibrary.alone(
        (long) a.rows() + b.columns() + c.rows(),
        () ->
            Products.run(
                "The reduced model",
                Block.zeros(a.rows(), 1),
                (staging, values) -> {
                  long[] at = blocks.stream().mapToLong(staging::copyOf).toArray();
                  int status =
                      Bindings.lyapunov4j_reference_truncate(
                          flags.bits,
                          a.rows(),
                          b.columns(),
                          c.rows(),
                          order,
                          at[0],
                          at[1],
                          at[2],
                          at[3],
                          values,
                          at[4]);
                  IntStream.range(0, at.length)
                      .forEach(k -> staging.copyBack(at[k], blocks.get(k)));
                  failed[0] = status == Bindings.STATUS_REFERENCE_FAILED;
                  return failed[0] ? Bindings.STATUS_OK : status;
                }));
    int detail = (int) report.get(Bindings.REPORT_DETAIL, 0);
    if (failed[0]) {
      throw new ReferenceFailureException(
          "The reference "
              + (d == null ? "AB09AD" : "AB09BD")
              + " returned INFO = "
              + detail
              + ". The default engine may reduce this model.",
          detail);
    }
    return detail;
  }

  /** AB13DD's peak gain and its frequency, for a system with states, inputs and outputs. */
  public static double[] peakByReference(
      Flags flags, Block a, @Nullable Block e, Block b, Block c, Block d, double tolerance) {
    Block peak = Block.zeros(5, 1);
    ReferenceLibrary.alone(
        (long) a.rows() + b.columns() + c.rows(),
        () ->
            Products.run(
                "The peak gain",
                peak,
                (staging, result) ->
                    Bindings.lyapunov4j_reference_peak(
                        Products.bits(flags, e),
                        a.rows(),
                        b.columns(),
                        c.rows(),
                        staging.copyOf(a),
                        staging.copyOf(e),
                        staging.copyOf(b),
                        staging.copyOf(c),
                        staging.copyOf(d),
                        staging.copyOf(new Block(new double[] {tolerance}, 1, 1)),
                        result)));
    double[] found = peak.data();
    if (found[4] != 0 || !Double.isFinite(peak.largest())) {
      throw new ReferenceFailureException(
          "The reference AB13DD found no peak gain, and returned INFO = "
              + (int) found[4]
              + ". The default engine may find it.",
          (int) found[4]);
    }
    return new double[] {
      found[1] == 0 ? Double.POSITIVE_INFINITY : found[0],
      found[3] == 0 ? Double.POSITIVE_INFINITY : found[2]
    };
  }
}
