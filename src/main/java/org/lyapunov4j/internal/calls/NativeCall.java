package org.lyapunov4j.internal.calls;

import static org.lyapunov4j.internal.Bindings.STATUS_OK;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.BlasGate;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** Makes the calls that work on a Schur form, on either engine. Arguments have been checked. */
public final class NativeCall {
  private final boolean reference;
  private final int flags;
  private final SchurFactors form;
  private final int n;
  private final Status status;

  // The addresses of the staged arrays.
  private long s;
  private long t;
  private long q;
  private long z;
  private long eigenvalues;
  private long report;

  interface Body {
    /** {@code result} is the address for the call's matrix result. Returns the status. */
    int run(Staging staging, long result);
  }

  /** Prepares one call. The flags that follow from the form are added here. */
  public NativeCall(Engine engine, Flags choices, SchurFactors form) {
    this.reference = engine == Engine.REFERENCE;
    this.form = form;
    this.n = form.s().rows();
    this.status = new Status(form.addTo(choices), n);
    this.flags = status.flags.bits;
  }

  /** Computes the form, or checks a supplied one and reads its eigenvalues. */
  public Status computeForm() {
    if (reference && !form.isSupplied()) {
      // SLICOT finds a form only on the way to a solution. An equation that is singular is no
      // obstacle.
      Block basis = form.q() == null ? Block.zeros(n, n) : form.q();
      return new NativeCall(
              Engine.REFERENCE,
              Flags.NONE.with(Flag.WANT_SOLUTION),
              SchurFactors.of(form.a(), form.e(), form.s(), form.t(), basis, form.z()))
          .solve(Block.zeros(n, n), Block.zeros(n, n))
          .ignoringSingularity();
    }
    return run(
        null,
        (staging, result) -> Bindings.lyapunov4j_schur(flags, n, s, t, q, z, eigenvalues, report));
  }

  /** Applies the default engine's test for a singular equation to a supplied form. */
  public Status testSingularity() {
    return run(
        null,
        (staging, result) -> {
          int status = Bindings.lyapunov4j_schur(flags, n, s, t, q, z, eigenvalues, report);
          return status != STATUS_OK
              ? status
              : Bindings.lyapunov4j_test_singularity(flags, n, s, t, eigenvalues, report);
        });
  }

  /**
   * SB03MD or SG03AD. {@code c} and {@code x} are null unless the solution is wanted, and may be
   * one block.
   */
  public Status solve(@Nullable Block c, @Nullable Block x) {
    return run(
        x,
        (staging, result) ->
            reference
                ? Bindings.lyapunov4j_reference_solve(
                    flags, n, s, t, q, z, eigenvalues, staging.copyOf(c), result, report)
                : Bindings.lyapunov4j_solve(
                    flags, n, s, t, q, z, eigenvalues, staging.copyOf(c), result, report));
  }

  /** SB03OD or SG03BD. {@code b} and {@code u} may share an array. */
  public Status factor(Block b, Block u) {
    int m = innerSize(status.flags, b);
    return run(
        u,
        (staging, result) ->
            reference
                ? Bindings.lyapunov4j_reference_factor(
                    flags, n, m, s, t, q, z, eigenvalues, staging.copyOf(b), result, report)
                : Bindings.lyapunov4j_factor(
                    flags, n, m, s, t, q, z, eigenvalues, staging.copyOf(b), result, report));
  }

  /**
   * SB03QD, SB03SD or, on the default engine, their extensions. {@code a} is null for the
   * triangular equation.
   */
  public Status estimate(@Nullable Block a, @Nullable Block e, Block c, Block x, double scale) {
    status.report.data()[Bindings.REPORT_SCALE] = scale;
    return run(
        null,
        (staging, result) ->
            reference
                ? Bindings.lyapunov4j_reference_estimate(
                    flags, n, s, q, staging.copyOf(a), staging.copyOf(c), staging.copyOf(x), report)
                : Bindings.lyapunov4j_estimate(
                    flags,
                    n,
                    innerSize(status.flags, c),
                    s,
                    t,
                    q,
                    z,
                    eigenvalues,
                    staging.copyOf(a),
                    staging.copyOf(e),
                    staging.copyOf(c),
                    staging.copyOf(x),
                    report));
  }

  /** The number of rows of op(B). */
  static int innerSize(Flags flags, Block b) {
    return flags.has(Flag.TRANSPOSED) ? b.columns() : b.rows();
  }

  /** Runs native code, once there is room for another caller in OpenBLAS. */
  static void admitted(Consumer<Staging> call) {
    NativeLibrary.require();
    BlasGate.enter();
    try (Staging staging = new Staging()) {
      call.accept(staging);
    } finally {
      BlasGate.leave();
    }
  }

  private Status run(@Nullable Block result, Body body) {
    NativeLibrary.require();
    Runnable call =
        () -> {
          if (n > 0) {
            admitted(staging -> runStaged(staging, result, body));
          }
        };
    if (reference) {
      ReferenceLibrary.alone(n, call);
      status.requireFiniteForm(form);
      status.requireFiniteResult(result);
    } else {
      call.run();
    }
    return status;
  }

  private void runStaged(Staging staging, @Nullable Block result, Body body) {
    stageForm(staging);
    long resultAddress = staging.spaceFor(result);
    int code = STATUS_OK;
    if (reference && form.isSupplied()) {
      // Not every SLICOT routine checks a supplied form.
      code = Bindings.lyapunov4j_schur(flags, n, s, t, q, z, eigenvalues, report);
    }
    status.code = code == STATUS_OK ? body.run(staging, resultAddress) : code;
    staging.copyBack(report, status.report);
    if (status.hasForm()) {
      staging.copyBack(eigenvalues, status.spectra.left());
    }
    if (status.hasForm() && !form.isSupplied()) {
      staging.copyBack(s, form.s());
      staging.copyBack(t, form.t());
      staging.copyBack(q, form.q());
      staging.copyBack(z, form.z());
    }
    if (status.hasResult()) {
      staging.copyBack(resultAddress, result);
    }
  }

  private void stageForm(Staging staging) {
    boolean supplied = form.isSupplied();
    s = staging.copyOf(supplied ? form.s() : form.a());
    t = staging.copyOf(supplied ? form.t() : form.e());
    q = supplied ? staging.copyOf(form.q()) : staging.spaceFor(form.q());
    z = supplied ? staging.copyOf(form.z()) : staging.spaceFor(form.z());
    eigenvalues = staging.copyOf(status.spectra.left());
    report = staging.copyOf(status.report);
  }
}
