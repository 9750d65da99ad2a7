package org.lyapunov4j.internal.calls;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** The same calls on SLICOT, which checks neither a supplied form nor its own results. */
final class ReferenceSchurCall extends SchurCall {
  ReferenceSchurCall(Flags choices, SchurFactors form) {
    super(choices, form);
  }

  /** SLICOT finds a form only on the way to a solution. A singular equation is no obstacle. */
  @Override
  public Status computeForm() {
    if (form.isSupplied()) {
      return super.computeForm();
    }
    Block basis = form.q() == null ? Block.zeros(n, n) : form.q();
    SchurFactors wanted = SchurFactors.of(form.a(), form.e(), form.s(), form.t(), basis, form.z());
    Status solved =
        new ReferenceSchurCall(Flags.NONE.with(Flag.WANT_SOLUTION), wanted)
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
