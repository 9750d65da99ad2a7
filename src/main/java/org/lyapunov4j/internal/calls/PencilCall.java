package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;

/** One call on a pencil that needs no Schur form. A null E is the identity. */
public final class PencilCall extends Call {
  private final Block a;
  private final @Nullable Block e;
  private final int n;

  /** The matrix {@code block 2^power}. */
  public record Multiple(Block block, int power) {}

  /** The A and the B of the samples under a zero-order hold. */
  public record Held(Block a, Block b) {}

  /** Prepares it. */
  public PencilCall(Flags flags, Block a, @Nullable Block e) {
    super(flags, e);
    this.a = a;
    this.e = e;
    this.n = a.rows();
  }

  /** That of a Lyapunov equation. With {@link Flag#FACTORS}, C and X are B and U. */
  public double relativeResidual(Block c, Block x) {
    int m = innerSize(c);
    run(() -> Bindings.lyapunov4j_residual(flags, n, m, in(a), in(e), in(c), in(x), report));
    return status.requireOk("The residual").error().orElseThrow();
  }

  /** The residual of {@code X + change}, computed in extra precision. */
  public Multiple extendedResidual(Block c, Block x, @Nullable Block change) {
    int m = innerSize(c);
    Block r = Block.zeros(n, n);
    run(
        () ->
            Bindings.lyapunov4j_extended_residual(
                flags, n, m, in(a), in(e), in(c), in(x), in(change), out(r), report));
    return new Multiple(r, status.requireOk("The residual").count(Bindings.REPORT_POWER));
  }

  /** The powers of two that equilibrate it: a column for its rows, and one for its columns. */
  public Block equilibratingPowers() {
    Block powers = Block.zeros(n, 2);
    return compute(
        "The equilibration",
        powers,
        () -> Bindings.lyapunov4j_equilibrate(flags, n, in(a), in(e), out(powers)));
  }

  /** For a regular E. */
  public Held holdInput(Block b, double time) {
    Block f = Block.zeros(n, n);
    Block g = Block.zeros(n, b.columns());
    compute(
        "The computation of the samples",
        f,
        () ->
            Bindings.lyapunov4j_hold_input(n, b.columns(), inOut(a, f), in(e), inOut(b, g), time));
    return new Held(f, g);
  }

  /** The controllability Gramian over a positive time, or in discrete time so many samples. */
  public Block finiteGramian(Block b, double length) {
    int m = b.columns();
    Block x = Block.zeros(n, n);
    return compute(
        "The computation of the Gramian",
        x,
        () -> Bindings.lyapunov4j_finite_gramian(flags, n, m, in(a), in(e), in(b), length, out(x)));
  }

  /** By a triangular form, or without one by elimination, in the units that {@code right} has. */
  List<Response> respond(
      @Nullable SchurFactors form, Block right, Block b, Block c, List<Complex> points) {
    int m = b.columns();
    int p = c.rows();
    int count = points.size();
    Block values = Block.zeros(p, 2 * m * count);
    Block errors = Block.zeros(p, 2 * m * count);
    Block contractions = Block.zeros(count, 2);
    Block z = Block.zeros(count, 2);
    for (int k = 0; k < count; k++) {
      z.data()[k] = points.get(k).real();
      z.data()[count + k] = points.get(k).imaginary();
    }
    IntSupplier binding =
        () -> {
          long s = form == null ? 0 : in(form.s());
          long t = form == null ? 0 : in(form.t());
          long left = form == null ? 0 : in(form.leftBasis());
          long ratio = out(contractions);
          long value = out(values);
          long error = out(errors);
          return Bindings.lyapunov4j_respond(
              flags, n, m, p, count, in(a), in(e), s, t, left, in(right), in(b), in(c), in(z),
              value, error, ratio);
        };
    if (n > 0) {
      compute("The response", contractions, binding);
    }
    return IntStream.range(0, count)
        .mapToObj(k -> new Response(values, errors, contractions, k, points.get(k)))
        .toList();
  }
}
