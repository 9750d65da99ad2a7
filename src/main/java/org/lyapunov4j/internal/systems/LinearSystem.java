package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** A system's matrices and settings, and what has been computed from them so far. */
public final class LinearSystem {
  /** So many poles are looked at, which keeps the cost at a multiple of n^2. */
  private static final int RESONANCES = 32;

  private final Eigenproblem eigenproblem;
  private final Block b;
  private final Block c;
  private final @Nullable Block d;
  private final Settings settings;
  private final Gramians gramians;
  private final Lazy<TransferFunction> transferFunction;
  private final Lazy<LinearSystem> regular = new Lazy<>(this::eliminateAlgebraicStates);
  private final Lazy<Peak> peak = new Lazy<>(() -> Peak.of(this));
  private final Lazy<Split> split = new Lazy<>(() -> Split.of(this));
  private final Lazy<BalancedTruncation> truncation =
      new Lazy<>(() -> new BalancedTruncation(this, split.get(), HankelValues.TOLERANCE));

  /** The split whose stable part this is, or the change of basis that has made it, if any. */
  final @Nullable Parts origin;

  /**
   * What a system passes on to those that are made from it.
   *
   * @param margin the stability margin
   * @param isDraft whether any acceptable factor will do, since what is made of it gets a check of
   *     its own
   * @param wrap makes the caller's result of a factor that an exception carries
   */
  public record Settings(
      Engine engine,
      double sampleTime,
      double margin,
      Function<ComputedSolution, ?> wrap,
      boolean isDraft) {}

  /** A system without D. */
  public LinearSystem(Pencil pencil, Block b, Block c, Settings settings) {
    this(new Eigenproblem(pencil), b, c, null, settings, null);
  }

  private LinearSystem(
      Eigenproblem eigenproblem,
      Block b,
      Block c,
      @Nullable Block d,
      Settings settings,
      @Nullable Parts origin) {
    this.eigenproblem = eigenproblem;
    this.b = b;
    this.c = c;
    this.d = d;
    this.settings = settings;
    this.origin = origin;
    this.gramians = new Gramians(this);
    this.transferFunction =
        new Lazy<>(() -> new TransferFunction(realization(), forms(), engine()));
  }

  /** With another D. */
  public LinearSystem withD(Block newD) {
    return new LinearSystem(eigenproblem, b, c, newD, settings, origin);
  }

  /** With another pencil and sample time. The Schur forms are kept if the pencil is the same. */
  public LinearSystem with(Pencil pencil, double sampleTime) {
    Settings timed =
        new Settings(engine(), sampleTime, settings.margin, settings.wrap, settings.isDraft);
    return pencil.equals(pencil())
        ? new LinearSystem(eigenproblem, b, c, d, timed, origin)
        : new LinearSystem(new Eigenproblem(pencil), b, c, d, timed, null);
  }

  /** With another engine and stability margin. */
  public LinearSystem with(Engine engine, double margin) {
    return new LinearSystem(
        eigenproblem,
        b,
        c,
        d,
        new Settings(engine, settings.sampleTime, margin, settings.wrap, settings.isDraft),
        origin);
  }

  /**
   * The system in discrete time with this A and B and no E. The margin is that of the sampled
   * poles.
   */
  public LinearSystem sampledAs(Block newA, Block newB, double sampleTime) {
    double margin = -Math.expm1(-settings.margin * sampleTime);
    Settings timed = new Settings(engine(), sampleTime, margin, settings.wrap, settings.isDraft);
    return new LinearSystem(
        new Eigenproblem(new Pencil(newA, null, true)), newB, c, d, timed, null);
  }

  /** The same system, with another scaling to try first. */
  public LinearSystem startingFrom(Function<Pencil, ScaleFactors> scaling) {
    return new LinearSystem(
        new Eigenproblem(forms().startingFrom(scaling)), b, c, d, settings, origin);
  }

  /**
   * The same system, whose Gramians never cost a second Schur form just to gain their last digits.
   */
  LinearSystem draft() {
    return new LinearSystem(
        eigenproblem,
        b,
        c,
        d,
        new Settings(engine(), settings.sampleTime, settings.margin, settings.wrap, true),
        origin);
  }

  /** Another system with this one's settings. */
  LinearSystem like(Realization other) {
    return new LinearSystem(
        new Eigenproblem(other.pencil()), other.b(), other.c(), other.d(), settings, null);
  }

  /**
   * The stable part has no margin, since rounding may have moved one of its poles just inside it.
   */
  LinearSystem stablePartOf(Parts parts) {
    Realization stable = parts.stable().system();
    return new LinearSystem(
            new Eigenproblem(stable.pencil()), stable.b(), stable.c(), stable.d(), settings, parts)
        .with(engine(), 0);
  }

  /** The same stable system in another basis, where it needs no margin either. */
  LinearSystem inBasis(Basis basis) {
    Projection moved = basis.project(realization());
    Realization same = moved.system();
    return new LinearSystem(
            basis.eigenproblem(),
            same.b(),
            same.c(),
            d,
            settings,
            Parts.ofStable(realization(), moved))
        .with(engine(), 0);
  }

  /** A and E. */
  public Pencil pencil() {
    return forms().pencil();
  }

  /** The input matrix. */
  public Block b() {
    return b;
  }

  /** The output matrix. */
  public Block c() {
    return c;
  }

  /** The direct term. If none was set, the zeros are made anew. */
  public Block d() {
    return d != null ? d : Block.zeros(c.rows(), b.columns());
  }

  /** The settings. */
  public Settings settings() {
    return settings;
  }

  /** The Schur forms of the pencil. */
  public SchurCache forms() {
    return eigenproblem.forms();
  }

  /** The Gramians and the Hankel singular values. */
  public Gramians gramians() {
    return gramians;
  }

  /** The stable and the unstable part. */
  public Split split() {
    return split.get();
  }

  /** The balanced truncations. */
  public BalancedTruncation truncation() {
    return truncation.get();
  }

  /** The poles, as the engine finds them. */
  public List<Eigenvalue> eigenvalues() {
    return eigenproblem.eigenvalues(engine());
  }

  /** The response without D, as {@link TransferFunction#at} gives it. */
  public Block responseAt(List<Complex> points) {
    return transferFunction().at(points, this::poles, true);
  }

  /** The same for a caller that only looks for the largest values. */
  Block roughResponseAt(List<Complex> points) {
    return transferFunction().at(points, this::poles, false);
  }

  /** The H2 norm, which in continuous time is infinite unless D is zero. */
  public double h2Norm() {
    double norm = 0;
    for (double value :
        FactorProduct.of(c, null, gramians.controllabilityForNorm().unknown()).singularValues()) {
      norm = Math.hypot(norm, value);
    }
    for (double value : d == null ? new double[0] : d.data()) {
      if (value != 0 && !pencil().discrete()) {
        return Double.POSITIVE_INFINITY;
      }
      norm = Math.hypot(norm, value);
    }
    if (!Double.isFinite(norm)) {
      throw Failures.overflow("The H2 norm");
    }
    return norm;
  }

  /** The peak gain. */
  public Peak peak() {
    return peak.get();
  }

  /** The peak gain if the system is stable, and otherwise infinity. */
  public double hInfinityNorm() {
    return Split.isStable(withoutAlgebraicStates()) ? peak().gain() : Double.POSITIVE_INFINITY;
  }

  /** This system plus a multiple of another, with the larger of their stability margins. */
  public LinearSystem plus(double weight, LinearSystem other) {
    return like(realization().plus(weight, other.realization()))
        .with(engine(), Math.max(settings.margin, other.settings.margin));
  }

  /** This system itself if its E is regular. */
  public LinearSystem withoutAlgebraicStates() {
    return regular.get();
  }

  private LinearSystem eliminateAlgebraicStates() {
    return gramians
        .singularE()
        .map(
            singular ->
                like(AlgebraicStates.eliminate(transferFunction(), forms(), poles(), singular)))
        .orElse(this);
  }

  Eigenproblem eigenproblem() {
    return eigenproblem;
  }

  Engine engine() {
    return settings.engine;
  }

  /** The points of the boundary that are next to the least damped poles. */
  List<Complex> resonances() {
    return boundary().nearestPoints(forms().first(Engine.FAST).eigenvalues(), RESONANCES);
  }

  Boundary boundary() {
    return new Boundary(pencil().discrete(), settings.margin);
  }

  Realization realization() {
    return new Realization(pencil(), b, c, d());
  }

  Poles poles() {
    return eigenproblem.poles();
  }

  TransferFunction transferFunction() {
    return transferFunction.get();
  }
}
