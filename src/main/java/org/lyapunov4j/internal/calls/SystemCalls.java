package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** The native calls of model reduction. */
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

  /**
   * A form whose diagonal blocks are independent.
   *
   * @param growth the norm of the projection on either block, which is infinite if they could not
   *     be parted
   */
  public record Split(Form form, double growth) {}

  /** The eigenvalues whose entry of {@code leading} is not zero come first. */
  public static Split split(Form form, Block leading) {
    int n = leading.rows();
    Block t = form.t() == null ? null : Block.zeros(n, n);
    Form result = Form.of(null, null, Block.zeros(n, n), t, Block.zeros(n, n), Block.zeros(n, n));
    boolean[] parted = {true};
    Block report =
        Products.run(
            "The split",
            Block.zeros(Bindings.REPORT_LENGTH, 1),
            (staging, figures) -> {
              long[] at =
                  Stream.of(form.s(), form.t(), form.leftBasis(), form.rightBasis())
                      .mapToLong(staging::copyOf)
                      .toArray();
              int status =
                  Bindings.lyapunov4j_split(
                      Products.bits(Flags.NONE, t),
                      n,
                      at[0],
                      at[1],
                      at[2],
                      at[3],
                      staging.copyOf(leading),
                      figures);
              staging.copyBack(at[0], result.s());
              staging.copyBack(at[1], t);
              staging.copyBack(at[2], result.q());
              staging.copyBack(at[3], result.z());
              parted[0] = status != Bindings.STATUS_SINGULAR;
              return parted[0] ? status : Bindings.STATUS_OK;
            });
    return new Split(
        result, parted[0] ? report.get(Bindings.REPORT_ERROR, 0) : Double.POSITIVE_INFINITY);
  }

  /**
   * Two columns for each row z of the points: the real and the imaginary part of {@code c (z E - A)
   * \ b}.
   */
  public static Block respond(
      Block a, @Nullable Block e, Form form, Block b, Block c, Block points) {
    Block values = Block.zeros(c.rows() * b.columns(), 2 * points.rows());
    return b.rows() == 0
        ? values
        : Products.run(
            "The response",
            values,
            (staging, result) ->
                Bindings.lyapunov4j_respond(
                    Products.bits(Flags.NONE, form.t()),
                    b.rows(),
                    b.columns(),
                    c.rows(),
                    points.rows(),
                    staging.copyOf(a),
                    staging.copyOf(e),
                    staging.copyOf(form.s()),
                    staging.copyOf(form.t()),
                    staging.copyOf(form.leftBasis()),
                    staging.copyOf(form.rightBasis()),
                    staging.copyOf(b),
                    staging.copyOf(c),
                    staging.copyOf(points),
                    result));
  }

  /**
   * The Hankel singular values, and a column of each basis for every one above rounding. {@code
   * left' E right = I}.
   */
  public record Bases(Block values, Block left, Block right) {}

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
    return new Bases(values, bases[0], bases[1]);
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
}
