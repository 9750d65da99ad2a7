package org.lyapunov4j.internal.schur;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.Equilibration;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledPencil;

/**
 * The solvers for an equation's pencils, one for each engine and scaling. All right sides share
 * them, and so does a Lyapunov equation with its transpose. No form is computed until it is needed.
 */
public final class SchurCache {
  private final Sides<Side> sides;
  private final Equation.Kind kind;
  private final boolean supplied;
  private final SchurSolver unscaled;
  // Each engine has its own form, so that a cross-check compares independent computations.
  private final Lazy<SchurSolver> reference;
  private final Lazy<SchurSolver> equilibrated;
  private final Lazy<Sides<ScaleFactors>> unitFreeScaling;
  private final Lazy<List<Lazy<SchurSolver>>> alternatives = new Lazy<>(this::listAlternatives);
  private final AtomicInteger retries = new AtomicInteger();

  /** For Lyapunov equations. Both engines use a supplied form, so the pencil is then not scaled. */
  public SchurCache(Pencil pencil, @Nullable SchurFactors form) {
    this(
        Sides.both(new Side(pencil, false)), Equation.Kind.LYAPUNOV, form, Equilibration::of, null);
  }

  /** For a Sylvester equation. A pencil that stands on both sides has one form. */
  public SchurCache(Sides<Side> sides) {
    this(sides, Equation.Kind.SYLVESTER, null, Equilibration::of, null);
  }

  private SchurCache(
      Sides<Side> sides,
      Equation.Kind kind,
      @Nullable SchurFactors form,
      Function<Pencil, ScaleFactors> firstScaling,
      @Nullable LazySchurForm ofLeft) {
    Sides<Pencil> pencils = sides.map(Side::pencil);
    Sides<ScaledPencil> asGiven =
        pencils.map(pencil -> ScaleFactors.identity(pencil.order()).scale(pencil));
    this.sides = sides;
    this.kind = kind;
    this.supplied = form != null;
    this.unscaled =
        new SchurSolver(asGiven.map(pencil -> new LazySchurForm(pencil, form)), sides, kind);
    this.reference = new Lazy<>(() -> new ReferenceSolver(asGiven, form, sides, kind, this::first));
    this.equilibrated =
        new Lazy<>(
            () ->
                ofLeft != null
                    ? new SchurSolver(new Sides<>(ofLeft, unscaled.forms().right()), sides, kind)
                    : supplied ? unscaled : scaledBy(pencils.map(firstScaling)));
    this.unitFreeScaling = new Lazy<>(() -> pencils.map(Equilibration::unitFree));
  }

  /** A new cache for the same pencils, with another scaling to try first. */
  public SchurCache startingFrom(Function<Pencil, ScaleFactors> firstScaling) {
    return new SchurCache(sides, kind, null, firstScaling, null);
  }

  /**
   * For a Sylvester equation with this pencil on the left, whose first form it shares. The other is
   * tried unscaled.
   */
  public SchurCache with(boolean transposed, Pencil right) {
    return new SchurCache(
        new Sides<>(new Side(pencil(), transposed), new Side(right, false)),
        Equation.Kind.SYLVESTER,
        null,
        Equilibration::of,
        first().forms().left());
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
  public SchurFactors formAsGiven(Engine engine) {
    return (equilibrates(engine) ? unscaled : first(engine)).forms().left().factors();
  }

  /** The default engine's solver to try first. */
  public SchurSolver first() {
    return equilibrated.get();
  }

  /** That of any engine. The reference works on the data as they were given. */
  public SchurSolver first(Engine engine) {
    return engine == Engine.REFERENCE ? reference.get() : first();
  }

  /**
   * Whether the engine's first form is the library's own choice, and neither SLICOT's nor the
   * user's. Only then are other scalings and bases tried for better digits.
   */
  public boolean equilibrates(Engine engine) {
    return engine != Engine.REFERENCE && !supplied;
  }

  /** That of {@link Equilibration#unitFree}. */
  public Sides<ScaleFactors> unitFreeScaling() {
    return unitFreeScaling.get();
  }

  /**
   * What to try after the first scaling, in order: the unit-free one, none at all, and with an E
   * those that suit the slowest and the fastest eigenvalue.
   */
  public List<Lazy<SchurSolver>> alternatives() {
    return alternatives.get();
  }

  private List<Lazy<SchurSolver>> listAlternatives() {
    List<Lazy<SchurSolver>> all = new ArrayList<>();
    all.add(new Lazy<>(() -> scaledBy(unitFreeScaling.get())));
    all.add(new Lazy<>(() -> unscaled));
    if (!sides.all(side -> side.pencil().e() == null)) {
      all.add(new Lazy<>(() -> scaledBy(atRates(DoubleSummaryStatistics::getMin))));
      all.add(new Lazy<>(() -> scaledBy(atRates(DoubleSummaryStatistics::getMax))));
    }
    return all;
  }

  /** Notes that a result is being computed once more. */
  public void countRetry() {
    retries.incrementAndGet();
  }

  /** How often the first scaling has not been enough, which is a measure of the heuristics. */
  public int retries() {
    return retries.get();
  }

  /** A solver on the default engine with this scaling, or with none if this one would overflow. */
  public SchurSolver scaledBy(Sides<ScaleFactors> scaling) {
    SchurSolver solver = scaledBy(scaling, unscaled);
    return solver.isFinite() ? solver : unscaled;
  }

  /**
   * The same without that test. A side whose scaling is near that of {@code known} shares its form.
   */
  public SchurSolver scaledBy(Sides<ScaleFactors> scaling, SchurSolver known) {
    if (scaling.all(ScaleFactors::isIdentity)) {
      return unscaled;
    }
    Sides<LazySchurForm> fresh =
        unscaled
            .forms()
            .with(
                scaling,
                (form, factors) ->
                    factors.isIdentity()
                        ? form
                        : new LazySchurForm(factors.scale(form.scaled.pencil()), null));
    return new SchurSolver(
        fresh.with(
            known.forms(),
            (one, old) -> one.scaled.factors().isNear(old.scaled.factors()) ? old : one),
        sides,
        kind);
  }

  /** Each pencil is shifted by the eigenvalues of the other side, so those give its rate. */
  private Sides<ScaleFactors> atRates(ToDoubleFunction<DoubleSummaryStatistics> choice) {
    Sides<DoubleSummaryStatistics> moduli =
        first()
            .forms()
            .map(
                form ->
                    form.factors().eigenvalues().stream()
                        .mapToDouble(value -> Math.hypot(value.real(), value.imaginary()))
                        .filter(modulus -> modulus > 0 && Double.isFinite(modulus))
                        .summaryStatistics());
    return sides
        .map(Side::pencil)
        .with(
            new Sides<>(moduli.right(), moduli.left()),
            (pencil, rates) ->
                Equilibration.atRate(
                    pencil, rates.getCount() == 0 ? 0 : choice.applyAsDouble(rates)));
  }
}
