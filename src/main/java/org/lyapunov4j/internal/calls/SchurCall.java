package org.lyapunov4j.internal.calls;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** A call on a Schur form, on either engine. Its arguments have been checked. */
public sealed class SchurCall extends Call {
  final SchurFactors form;
  final int n;

  // The addresses of the form.
  long s;
  long t;
  long q;
  long z;
  long values;

  SchurCall(Flags choices, SchurFactors form) {
    super(new Status(form.addTo(choices), Sides.both(Block.zeros(form.s().rows(), 3))));
    this.form = form;
    this.n = form.s().rows();
  }

  /** Prepares one call. The flags that follow from the form are added here. */
  public static SchurCall on(Engine engine, Flags choices, SchurFactors form) {
    return engine == Engine.REFERENCE
        ? new OnReference(choices, form)
        : new SchurCall(choices, form);
  }

  /** Computes the form, or checks a supplied one and reads its eigenvalues. */
  public Status computeForm() {
    return run(null, this::schur);
  }

  /** Applies the default engine's test for a singular equation to a supplied form. */
  public Status testSingularity() {
    return run(
        null,
        afterForm(() -> Bindings.lyapunov4j_test_singularity(flags, n, s, t, values, report)));
  }

  /** SB03MD or SG03AD. C and X are null unless the solution is wanted, and may be one block. */
  public Status solve(@Nullable Block c, @Nullable Block x) {
    return run(
        x, () -> Bindings.lyapunov4j_solve(flags, n, s, t, q, z, values, in(c), out(x), report));
  }

  /** SB03OD or SG03BD. B and U may share an array. */
  public Status factor(Block b, Block u) {
    int m = innerSize(b);
    return run(
        u,
        () -> Bindings.lyapunov4j_factor(flags, n, m, s, t, q, z, values, in(b), out(u), report));
  }

  /** SB03QD, SB03SD or their extensions. A is null for the triangular equation. */
  public Status estimate(@Nullable Block a, @Nullable Block e, Block c, Block x, double scale) {
    status.report.data()[Bindings.REPORT_SCALE] = scale;
    return run(null, estimator(a, e, c, x));
  }

  IntSupplier estimator(@Nullable Block a, @Nullable Block e, Block c, Block x) {
    int m = innerSize(c);
    return () ->
        Bindings.lyapunov4j_estimate(
            flags, n, m, s, t, q, z, values, in(a), in(e), in(c), in(x), report);
  }

  /** The binding runs only if the supplied form passes its check. */
  IntSupplier afterForm(IntSupplier binding) {
    return () -> {
      int code = schur();
      return code == Bindings.STATUS_OK ? binding.getAsInt() : code;
    };
  }

  Status run(@Nullable Block result, IntSupplier binding) {
    NativeLibrary.require();
    return n == 0 ? status : run(binding);
  }

  private int schur() {
    return Bindings.lyapunov4j_schur(flags, n, s, t, q, z, values, report);
  }

  @Override
  void stage() {
    boolean supplied = form.isSupplied();
    s = supplied ? in(form.s()) : form(form.a(), form.s());
    t = supplied ? in(form.t()) : form(form.e(), form.t());
    q = supplied ? in(form.q()) : form(null, form.q());
    z = supplied ? in(form.z()) : form(null, form.z());
    values = figures(status.spectra.left());
  }

  /** The same calls on SLICOT, which checks neither a supplied form nor its own results. */
  private static final class OnReference extends SchurCall {
    OnReference(Flags choices, SchurFactors form) {
      super(choices, form);
    }

    /** SLICOT finds a form only on the way to a solution. A singular equation is no obstacle. */
    @Override
    public Status computeForm() {
      if (form.isSupplied()) {
        return super.computeForm();
      }
      Block basis = form.q() == null ? Block.zeros(n, n) : form.q();
      SchurFactors wanted =
          SchurFactors.of(form.a(), form.e(), form.s(), form.t(), basis, form.z());
      Status solved =
          new OnReference(Flags.NONE.with(Flag.WANT_SOLUTION), wanted)
              .solve(Block.zeros(n, n), Block.zeros(n, n));
      return solved.isSingular() ? solved.withSingularity(false) : solved;
    }

    @Override
    public Status solve(@Nullable Block c, @Nullable Block x) {
      return run(
          x,
          () ->
              Bindings.lyapunov4j_reference_solve(
                  flags, n, s, t, q, z, values, in(c), out(x), report));
    }

    @Override
    public Status factor(Block b, Block u) {
      int m = innerSize(b);
      return run(
          u,
          () ->
              Bindings.lyapunov4j_reference_factor(
                  flags, n, m, s, t, q, z, values, in(b), out(u), report));
    }

    @Override
    IntSupplier estimator(@Nullable Block a, @Nullable Block e, Block c, Block x) {
      return () ->
          Bindings.lyapunov4j_reference_estimate(flags, n, s, q, in(a), in(c), in(x), report);
    }

    @Override
    Status run(@Nullable Block result, IntSupplier binding) {
      ReferenceLibrary.alone(
          n, () -> super.run(result, form.isSupplied() ? afterForm(binding) : binding));
      if (status.hasForm() && !form.isSupplied()) {
        ReferenceCall.requireFinite(
            status, form.s(), form.t(), form.q(), form.z(), status.spectra.left());
      }
      return ReferenceCall.withFiniteResult(status, result);
    }
  }
}
