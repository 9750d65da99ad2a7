package org.lyapunov4j.internal.calls;

import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/** Makes the calls on a Sylvester equation. Its matrices have been checked, and none is empty. */
public final class SylvesterCall {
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

    private Block newSpectrum() {
      return Block.zeros(order(), 3);
    }

    private Flags allFlags() {
      return form == null ? flags.with(Flag.GENERALIZED, e != null) : form.addTo(flags);
    }
  }

  /** Prepares one call. */
  public SylvesterCall(Sides<Side> sides) {
    this.sides = sides;
    this.status =
        new Status(
            sides.left().allFlags(),
            new Sides<>(sides.left().newSpectrum(), sides.right().newSpectrum()));
  }

  /** The test of the eigenvalues. */
  public Status testSingularity() {
    return solve(null, null);
  }

  /** Solves on the default engine. */
  public Status solve(@Nullable Block c, @Nullable Block x) {
    return Arguments.call(
        status,
        arguments ->
            Bindings.lyapunov4j_sylvester_solve(
                stage(arguments), arguments.in(c), arguments.out(x), arguments.report()));
  }

  /** The figures that the flags ask for. */
  public Status estimate(Block c, Block x) {
    return Arguments.call(
        status,
        arguments ->
            Bindings.lyapunov4j_sylvester_estimate(
                stage(arguments), arguments.in(c), arguments.in(x), arguments.report()));
  }

  /** The relative residual. */
  public double residual(Block c, Block x) {
    Arguments.call(
        status,
        arguments ->
            Bindings.lyapunov4j_sylvester_residual(
                stage(arguments), arguments.in(c), arguments.in(x), arguments.report()));
    status.throwIfOutOfMemory();
    return status.error().orElseThrow();
  }

  /** The residual of {@code X + change}, computed in extra precision. */
  public Products.Multiple extendedResidual(Block c, Block x, @Nullable Block change) {
    Block residual = Block.zeros(x.rows(), x.columns());
    Arguments.call(
        status,
        arguments ->
            Bindings.lyapunov4j_sylvester_extended_residual(
                stage(arguments),
                arguments.in(c),
                arguments.in(x),
                arguments.in(change),
                arguments.out(residual),
                arguments.report()));
    status.throwIfOutOfMemory();
    return new Products.Multiple(residual, status.count(Bindings.REPORT_POWER));
  }

  /** The words that describe both sides. */
  private long stage(Arguments arguments) {
    return arguments.in(
        LongStream.concat(
                words(arguments, sides.left(), status.spectra.left()),
                words(arguments, sides.right(), status.spectra.right()))
            .toArray());
  }

  private static LongStream words(Arguments arguments, Side side, Block eigenvalues) {
    SchurFactors form = side.form();
    return LongStream.of(
        side.allFlags().bits,
        side.order(),
        arguments.in(side.a()),
        arguments.in(side.e()),
        arguments.in(form == null ? null : form.s()),
        arguments.in(form == null ? null : form.t()),
        arguments.in(form == null ? null : form.q()),
        arguments.in(form == null ? null : form.z()),
        arguments.figures(eigenvalues));
  }
}
