package org.lyapunov4j.internal.equation;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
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
  private final Lazy<Sides<Units>> unitsAfresh;
  private final List<Lazy<Reduction>> alternatives = new ArrayList<>();
  private final AtomicInteger retries = new AtomicInteger();

  /**
   * For Lyapunov equations. With a supplied form, both engines use it, and so the units stay as
   * they were given.
   */
  public Reductions(Pencil pencil, @Nullable Schur form) {
    this(Sides.both(new Side(pencil, false)), Equation.Kind.LYAPUNOV, form, Units::balancing);
  }

  /** For a Sylvester equation. A pencil that stands on both sides is reduced once. */
  public Reductions(Sides<Side> sides) {
    this(sides, Equation.Kind.SYLVESTER, null, Units::balancing);
  }

  /** The same with another first choice of units. However bad it is, it may only cost time. */
  public Reductions startingFrom(Function<Pencil, Units> firstUnits) {
    return new Reductions(sides, kind, null, firstUnits);
  }

  private Reductions(
      Sides<Side> sides,
      Equation.Kind kind,
      @Nullable Schur form,
      Function<Pencil, Units> firstUnits) {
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
    this.balanced = new Lazy<>(() -> supplied ? given : from(pencils.map(firstUnits)));
    this.unitsAfresh = new Lazy<>(() -> pencils.map(Units::balancingAfresh));
    alternatives.add(new Lazy<>(() -> from(unitsAfresh.get())));
    alternatives.add(new Lazy<>(() -> given));
    if (!pencils.all(pencil -> pencil.e() == null)) {
      alternatives.add(new Lazy<>(() -> from(atRates(DoubleSummaryStatistics::getMin))));
      alternatives.add(new Lazy<>(() -> from(atRates(DoubleSummaryStatistics::getMax))));
    }
  }

  /** A reduction in these units, or in the given ones if these would overflow. */
  public Reduction from(Sides<Units> units) {
    Reduction reduction = in(units, given);
    return reduction.isFinite() ? reduction : given;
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

  Reduction asGiven(Engine engine) {
    return engine == Engine.FAST ? given : reference;
  }

  /** The reduction to try first. The reference works on the data as they were given. */
  public Reduction first(Engine engine) {
    return engine == Engine.FAST ? balanced.get() : reference;
  }

  /** Whether the engine's form is the library's own choice, and neither SLICOT's nor the user's. */
  public boolean choosesUnits(Engine engine) {
    return engine == Engine.FAST && !supplied;
  }

  /** Units that owe nothing to the given ones. */
  Sides<Units> unitsAfresh() {
    return unitsAfresh.get();
  }

  /**
   * What to try after the first units, in order: those that owe nothing to the given ones, the
   * given ones, and with an E those that suit the slowest or the fastest eigenvalue.
   */
  List<Lazy<Reduction>> alternatives() {
    return alternatives;
  }

  /** Each pencil is shifted by the eigenvalues of the other side, so those give its rate. */
  private Sides<Units> atRates(ToDoubleFunction<DoubleSummaryStatistics> choice) {
    Sides<DoubleSummaryStatistics> moduli =
        first(Engine.FAST)
            .pencils()
            .map(
                pencil ->
                    pencil.form().eigenvalues().get().stream()
                        .mapToDouble(value -> Math.hypot(value.real(), value.imaginary()))
                        .filter(modulus -> modulus > 0 && Double.isFinite(modulus))
                        .summaryStatistics());
    return sides
        .map(Side::pencil)
        .with(
            new Sides<>(moduli.right(), moduli.left()),
            (pencil, rates) ->
                Units.atRate(pencil, rates.getCount() == 0 ? 0 : choice.applyAsDouble(rates)));
  }

  /** Notes that a result is being computed once more. */
  public void countRetry() {
    retries.incrementAndGet();
  }

  /** How often the first units have not been enough, which is a measure of the heuristics. */
  public int retries() {
    return retries.get();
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
