package org.lyapunov4j.internal.calls;

import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/** Makes the calls on a Sylvester equation. Its matrices have been checked, and none is empty. */
public final class SylvesterCall extends Call {
  private final Sides<Side> sides;

  /** The address of the words that describe both. */
  private long both;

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
    super(
        new Status(
            sides.left().allFlags(),
            new Sides<>(sides.left().newSpectrum(), sides.right().newSpectrum())));
    this.sides = sides;
  }

  /** Without C and X, it only tests the eigenvalues. */
  public Status solve(@Nullable Block c, @Nullable Block x) {
    return run(() -> Bindings.lyapunov4j_sylvester_solve(both, in(c), out(x), report));
  }

  /** The figures that the flags ask for. */
  public Status estimate(Block c, Block x) {
    return run(() -> Bindings.lyapunov4j_sylvester_estimate(both, in(c), in(x), report));
  }

  /** The relative residual. */
  public double residual(Block c, Block x) {
    run(() -> Bindings.lyapunov4j_sylvester_residual(both, in(c), in(x), report));
    status.throwIfOutOfMemory();
    return status.error().orElseThrow();
  }

  /** The residual of {@code X + change}, computed in extra precision. */
  public PencilCall.Multiple extendedResidual(Block c, Block x, @Nullable Block change) {
    Block residual = Block.zeros(x.rows(), x.columns());
    run(
        () ->
            Bindings.lyapunov4j_sylvester_extended_residual(
                both, in(c), in(x), in(change), out(residual), report));
    status.throwIfOutOfMemory();
    return new PencilCall.Multiple(residual, status.count(Bindings.REPORT_POWER));
  }

  @Override
  void stage() {
    LongStream left = words(sides.left(), status.spectra.left());
    both = in(LongStream.concat(left, words(sides.right(), status.spectra.right())).toArray());
  }

  private LongStream words(Side side, Block eigenvalues) {
    SchurFactors form = side.form();
    return LongStream.of(
        side.allFlags().bits,
        side.order(),
        in(side.a()),
        in(side.e()),
        in(form == null ? null : form.s()),
        in(form == null ? null : form.t()),
        in(form == null ? null : form.q()),
        in(form == null ? null : form.z()),
        figures(eigenvalues));
  }
}
