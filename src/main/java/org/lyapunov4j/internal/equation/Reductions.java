package org.lyapunov4j.internal.equation;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;

/**
 * The Schur forms of an equation's pencils, which all of its right sides share, and a Lyapunov
 * equation with its transpose. None is computed unasked.
 */
public final class Reductions {
  private final Sides<Side> sides;
  private final Equation.Kind kind;
  private final boolean supplied;
  private final Reduction given;
  // Each engine has its own form, so that a cross-check compares independent computations.
  private final Reduction reference;
  private final Lazy<Reduction> balanced;
  private final Lazy<Reduction> balancedAfresh;

  /**
   * For Lyapunov equations. With a supplied form, both engines use it, and so the units stay as
   * they were given.
   */
  public Reductions(Pencil pencil, @Nullable Schur form) {
    this(Sides.both(new Side(pencil, false)), Equation.Kind.LYAPUNOV, form);
  }

  /** For a Sylvester equation. A pencil that stands on both sides is reduced once. */
  public Reductions(Sides<Side> sides) {
    this(sides, Equation.Kind.SYLVESTER, null);
  }

  private Reductions(Sides<Side> sides, Equation.Kind kind, @Nullable Schur form) {
    Sides<Pencil> pencils = sides.map(Side::pencil);
    Function<Engine, Reduction> unscaled =
        engine ->
            new Reduction(
                pencils.map(
                    pencil -> new ReducedPencil(engine, pencil, Units.given(pencil.order()), form)),
                sides,
                kind);
    this.sides = sides;
    this.kind = kind;
    this.supplied = form != null;
    this.given = unscaled.apply(Engine.FAST);
    this.reference = unscaled.apply(Engine.REFERENCE);
    this.balanced = new Lazy<>(() -> supplied ? given : in(pencils.map(Units::balancing), given));
    this.balancedAfresh = new Lazy<>(() -> in(pencils.map(Units::balancingAfresh), given));
  }

  /** The two sides as they were given. */
  public Sides<Side> sides() {
    return sides;
  }

  /** A Lyapunov equation's pencil as it was given. */
  public Pencil pencil() {
    return sides.left().pencil();
  }

  /** The engine's form of that pencil. */
  public Schur formAsGiven(Engine engine) {
    return asGiven(engine).pencils().left().form();
  }

  /** Its eigenvalues, from the form that the engine solves with. */
  public List<Eigenvalue> eigenvalues(Engine engine) {
    return first(engine).pencils().left().form().eigenvalues().get();
  }

  /**
   * That form, with the bases for which {@code Q'A Z = S} and {@code Q'E Z = T}. They are not
   * orthogonal.
   */
  public Form triangularForm(Engine engine) {
    return first(engine).pencils().left().formInGivenUnits();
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

  /**
   * A reduction on the default engine, which is not kept unless the units are the given ones. A
   * side whose units are about those of {@code known} shares its form.
   */
  Reduction in(Sides<Units> units, Reduction known) {
    if (units.all(Units::areGiven)) {
      return given;
    }
    Sides<ReducedPencil> fresh =
        given
            .pencils()
            .with(
                units,
                (unscaled, wanted) ->
                    wanted.areGiven()
                        ? unscaled
                        : new ReducedPencil(Engine.FAST, unscaled.pencil(), wanted, null));
    return new Reduction(
        fresh.with(known.pencils(), (one, old) -> one.units().areNear(old.units()) ? old : one),
        sides,
        kind);
  }
}
