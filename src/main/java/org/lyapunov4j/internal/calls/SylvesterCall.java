package org.lyapunov4j.internal.calls;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** Makes the calls on a Sylvester equation. Its matrices have been checked, and none is empty. */
public final class SylvesterCall {
  private static final int WORDS_PER_SIDE = 9;

  private final Sides<Side> sides;
  private final Status status;

  /**
   * The pencil on one side of X.
   *
   * @param a null for a call that needs only the form
   * @param form the default engine's, or null for a call that needs none
   */
  public record Side(
      Flags flags, @Nullable Block a, @Nullable Block e, @Nullable SchurFactors form) {
    private int order() {
      return (form == null ? Objects.requireNonNull(a) : form.s()).rows();
    }

    private Flags allFlags() {
      return form == null ? flags.with(Flag.GENERALIZED, e != null) : form.addTo(flags);
    }
  }

  private interface Body {
    /** The addresses of the sides, the matrix result and the report. Returns the status. */
    int run(Staging staging, long both, long result, long report);
  }

  /** Prepares one call. */
  public SylvesterCall(Sides<Side> sides) {
    this.sides = sides;
    this.status = new Status(sides.left().allFlags(), sides.map(Side::order));
  }

  /** The status for an X without entries, which takes no call. */
  public static Status ofNothing() {
    return new Status(Flags.NONE, 0);
  }

  /** The test of the eigenvalues. */
  public Status testSingularity() {
    return run(
        null,
        (staging, both, result, report) -> Bindings.lyapunov4j_sylvester_solve(both, 0, 0, report));
  }

  /** Solves on the default engine. */
  public Status solve(Block c, Block x) {
    return run(
        x,
        (staging, both, result, report) ->
            Bindings.lyapunov4j_sylvester_solve(both, staging.copyOf(c), result, report));
  }

  /** SB04MD or SB04QD. */
  public Status solveByReference(Block c, Block x) {
    if (!sides.all(side -> side.e() == null)) {
      throw new EngineUnavailableException(
          "The reference engine has no routine for the generalized Sylvester equation"
              + " A X F + E X B = C. The default engine solves it.",
          null);
    }
    Block a = standing(sides.left(), true);
    Block b = standing(sides.right(), false);
    ReferenceLibrary.alone(
        (long) a.rows() + b.rows(),
        () ->
            NativeCall.admitted(
                staging -> {
                  long result = staging.copyOf(c);
                  long report = staging.copyOf(status.report);
                  status.code =
                      Bindings.lyapunov4j_reference_sylvester(
                          status.flags.bits,
                          a.rows(),
                          b.rows(),
                          staging.copyOf(a),
                          staging.copyOf(b),
                          result,
                          report);
                  collect(staging, report, result, x);
                }));
    status.requireFiniteResult(x);
    return status;
  }

  /**
   * The matrix as it stands in {@code A X + X B}, where a pencil on the left counts as transposed.
   */
  private static Block standing(Side side, boolean transposed) {
    Block matrix = Objects.requireNonNull(side.a());
    return side.flags().has(Flag.TRANSPOSED) == transposed ? matrix : matrix.transposed();
  }

  /** The figures that the flags ask for. */
  public Status estimate(Block c, Block x) {
    return run(
        null,
        (staging, both, result, report) ->
            Bindings.lyapunov4j_sylvester_estimate(
                both, staging.copyOf(c), staging.copyOf(x), report));
  }

  /** The relative residual. */
  public double residual(Block c, Block x) {
    run(
            null,
            (staging, both, result, report) ->
                Bindings.lyapunov4j_sylvester_residual(
                    both, staging.copyOf(c), staging.copyOf(x), report))
        .throwIfOutOfMemory();
    return status.error().orElseThrow();
  }

  /** The residual of {@code X + change}, computed in extra precision. */
  public Products.Multiple extendedResidual(Block c, Block x, @Nullable Block change) {
    Block residual = Block.zeros(x.rows(), x.columns());
    run(
            residual,
            (staging, both, result, report) ->
                Bindings.lyapunov4j_sylvester_extended_residual(
                    both,
                    staging.copyOf(c),
                    staging.copyOf(x),
                    staging.copyOf(change),
                    result,
                    report))
        .throwIfOutOfMemory();
    return new Products.Multiple(residual, (int) status.report.data()[Bindings.REPORT_POWER]);
  }

  private Status run(@Nullable Block x, Body body) {
    NativeCall.admitted(
        staging -> {
          long[] words = new long[2 * WORDS_PER_SIDE];
          long leftValues = stage(staging, sides.left(), status.spectra.left(), words, 0);
          long rightValues =
              stage(staging, sides.right(), status.spectra.right(), words, WORDS_PER_SIDE);
          long result = staging.spaceFor(x);
          long report = staging.copyOf(status.report);
          status.code = body.run(staging, staging.copyOf(words), result, report);
          staging.copyBack(leftValues, status.spectra.left());
          staging.copyBack(rightValues, status.spectra.right());
          collect(staging, report, result, x);
        });
    return status;
  }

  /** Returns the address of the eigenvalues. */
  private static long stage(Staging staging, Side side, Block values, long[] words, int start) {
    SchurFactors form = side.form();
    int next = start;
    words[next++] = side.allFlags().bits;
    words[next++] = side.order();
    words[next++] = staging.copyOf(side.a());
    words[next++] = staging.copyOf(side.e());
    words[next++] = staging.copyOf(form == null ? null : form.s());
    words[next++] = staging.copyOf(form == null ? null : form.t());
    words[next++] = staging.copyOf(form == null ? null : form.q());
    words[next++] = staging.copyOf(form == null ? null : form.z());
    words[next] = staging.copyOf(values);
    return words[next];
  }

  private void collect(Staging staging, long report, long result, @Nullable Block x) {
    staging.copyBack(report, status.report);
    if (status.hasResult()) {
      staging.copyBack(result, x);
    }
  }
}
