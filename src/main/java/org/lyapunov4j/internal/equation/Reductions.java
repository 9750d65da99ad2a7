package org.lyapunov4j.internal.equation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.data.Lazy;

/** The Schur forms of one pencil, which all of its equations share. None is computed unasked. */
public final class Reductions {
  private final Pencil pencil;
  private final boolean supplied;
  private final Reduction given;
  // Each engine has its own form, so that a cross-check compares independent computations.
  private final Reduction reference;
  private final Lazy<Reduction> balanced;
  private final Lazy<Reduction> balancedAfresh;

  /** With a supplied form, both engines use it, and so the units stay as they were given. */
  public Reductions(Pencil pencil, @Nullable Schur form) {
    Units units = Units.given(pencil.order());
    this.pencil = pencil;
    this.supplied = form != null;
    this.given = new Reduction(Engine.FAST, pencil, units, form);
    this.reference = new Reduction(Engine.REFERENCE, pencil, units, form);
    this.balanced = new Lazy<>(() -> supplied ? given : in(Units.balancing(pencil)));
    this.balancedAfresh = new Lazy<>(() -> in(Units.balancingAfresh(pencil)));
  }

  /** The pencil as it was given. */
  public Pencil pencil() {
    return pencil;
  }

  /** The engine's form of the pencil as it was given. */
  public Schur formAsGiven(Engine engine) {
    return asGiven(engine).form();
  }

  /** The eigenvalues, from the form that the engine solves with. */
  public List<Eigenvalue> eigenvalues(Engine engine) {
    return first(engine).form().eigenvalues().get();
  }

  /**
   * That form, with the bases for which {@code Q'A Z = S} and {@code Q'E Z = T}. They are not
   * orthogonal.
   */
  public Form triangularForm(Engine engine) {
    return first(engine).formInGivenUnits();
  }

  Reduction asGiven(Engine engine) {
    return engine == Engine.FAST ? given : reference;
  }

  /** The reduction to try first. The reference works on the data as they were given. */
  Reduction first(Engine engine) {
    return engine == Engine.FAST ? balanced.get() : reference;
  }

  boolean mayChangeUnits(Engine engine) {
    return engine == Engine.FAST && !supplied;
  }

  Reduction balancedAfresh() {
    return balancedAfresh.get();
  }

  /** A reduction on the default engine, which is not kept unless the units are the given ones. */
  Reduction in(Units units) {
    return units.areGiven() ? given : new Reduction(Engine.FAST, pencil, units, null);
  }
}
