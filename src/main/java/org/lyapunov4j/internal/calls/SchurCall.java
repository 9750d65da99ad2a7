package org.lyapunov4j.internal.calls;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.loading.NativeLibrary;

/** A call on a Schur form, on the default engine. Its arguments have been checked. */
public sealed class SchurCall permits ReferenceSchurCall {
  final SchurFactors form;
  final Status status;
  final int flags;
  final int n;

  /** The addresses that every call on a form has. */
  record Form(long s, long t, long q, long z, long values, long report) {}

  /** Calls a binding, and returns its status code. */
  interface Binding {
    int call(Arguments arguments, Form at);
  }

  SchurCall(Flags choices, SchurFactors form) {
    this.form = form;
    this.n = form.s().rows();
    this.status = new Status(form.addTo(choices), Sides.both(Block.zeros(n, 3)));
    this.flags = status.flags.bits;
  }

  /** Prepares one call. The flags that follow from the form are added here. */
  public static SchurCall on(Engine engine, Flags choices, SchurFactors form) {
    return engine == Engine.REFERENCE
        ? new ReferenceSchurCall(choices, form)
        : new SchurCall(choices, form);
  }

  /** Computes the form, or checks a supplied one and reads its eigenvalues. */
  public Status computeForm() {
    return run(null, (arguments, at) -> schur(at));
  }

  /** Applies the default engine's test for a singular equation to a supplied form. */
  public Status testSingularity() {
    return run(
        null,
        afterForm(
            (arguments, at) ->
                Bindings.lyapunov4j_test_singularity(flags, n, at.s, at.t, at.values, at.report)));
  }

  /** SB03MD or SG03AD. C and X are null unless the solution is wanted, and may be one block. */
  public Status solve(@Nullable Block c, @Nullable Block x) {
    return run(
        x,
        (arguments, at) ->
            Bindings.lyapunov4j_solve(
                flags,
                n,
                at.s,
                at.t,
                at.q,
                at.z,
                at.values,
                arguments.in(c),
                arguments.out(x),
                at.report));
  }

  /** SB03OD or SG03BD. B and U may share an array. */
  public Status factor(Block b, Block u) {
    int m = innerSize(status.flags, b);
    return run(
        u,
        (arguments, at) ->
            Bindings.lyapunov4j_factor(
                flags,
                n,
                m,
                at.s,
                at.t,
                at.q,
                at.z,
                at.values,
                arguments.in(b),
                arguments.out(u),
                at.report));
  }

  /** SB03QD, SB03SD or their extensions. A is null for the triangular equation. */
  public Status estimate(@Nullable Block a, @Nullable Block e, Block c, Block x, double scale) {
    status.report.data()[Bindings.REPORT_SCALE] = scale;
    return run(null, estimator(a, e, c, x));
  }

  Binding estimator(@Nullable Block a, @Nullable Block e, Block c, Block x) {
    int m = innerSize(status.flags, c);
    return (arguments, at) ->
        Bindings.lyapunov4j_estimate(
            flags,
            n,
            m,
            at.s,
            at.t,
            at.q,
            at.z,
            at.values,
            arguments.in(a),
            arguments.in(e),
            arguments.in(c),
            arguments.in(x),
            at.report);
  }

  /** The number of rows of op(B). */
  static int innerSize(Flags flags, Block b) {
    return flags.has(Flag.TRANSPOSED) ? b.columns() : b.rows();
  }

  /** The binding runs only if the supplied form passes its check. */
  Binding afterForm(Binding binding) {
    return (arguments, at) -> {
      int code = schur(at);
      return code == Bindings.STATUS_OK ? binding.call(arguments, at) : code;
    };
  }

  Status run(@Nullable Block result, Binding binding) {
    NativeLibrary.require();
    return n == 0
        ? status
        : Arguments.call(status, arguments -> binding.call(arguments, stage(arguments)));
  }

  private int schur(Form at) {
    return Bindings.lyapunov4j_schur(flags, n, at.s, at.t, at.q, at.z, at.values, at.report);
  }

  private Form stage(Arguments arguments) {
    boolean supplied = form.isSupplied();
    return new Form(
        supplied ? arguments.in(form.s()) : arguments.form(form.a(), form.s()),
        supplied ? arguments.in(form.t()) : arguments.form(form.e(), form.t()),
        supplied ? arguments.in(form.q()) : arguments.form(null, form.q()),
        supplied ? arguments.in(form.z()) : arguments.form(null, form.z()),
        arguments.figures(status.spectra.left()),
        arguments.report());
  }
}
