package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.response.TransferFunction;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.spectrum.Basis;
import org.lyapunov4j.internal.spectrum.Eigenproblem;
import org.lyapunov4j.internal.spectrum.Parts;
import org.lyapunov4j.internal.spectrum.Poles;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** A system's matrices and settings, with its poles and its response. */
public final class LinearSystem {
  /** So many poles are looked at, which keeps the cost at a multiple of n^2. */
  private static final int RESONANCES = 32;

  private final Eigenproblem eigenproblem;
  private final Block b;
  private final Block c;
  private final @Nullable Block d;
  private final Settings settings;
  private final Lazy<TransferFunction> transferFunction;
  private final @Nullable Parts origin;

  /**
   * What a system passes on to those that are made from it.
   *
   * @param margin the stability margin
   * @param wrap makes the caller's result of a factor that an exception carries
   */
  public record Settings(
      Engine engine, double sampleTime, double margin, Function<ComputedSolution, ?> wrap) {}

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
    this.transferFunction =
        new Lazy<>(() -> new TransferFunction(realization(), forms(), engine()));
  }

  /** With another D. */
  public LinearSystem withD(Block newD) {
    return new LinearSystem(eigenproblem, b, c, newD, settings, origin);
  }

  /** With another pencil and sample time. The Schur forms are kept if the pencil is the same. */
  public LinearSystem with(Pencil pencil, double sampleTime) {
    Settings timed = new Settings(engine(), sampleTime, settings.margin, settings.wrap);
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
        new Settings(engine, settings.sampleTime, margin, settings.wrap),
        origin);
  }

  /**
   * The system in discrete time with these matrices and no E. The margin is that of the sampled
   * poles.
   */
  public LinearSystem sampledAs(Block newA, Block newB, Block newC, Block newD, double sampleTime) {
    double margin = -Math.expm1(-settings.margin * sampleTime);
    Settings timed = new Settings(engine(), sampleTime, margin, settings.wrap);
    return new LinearSystem(
        new Eigenproblem(new Pencil(newA, null, true)), newB, newC, newD, timed, null);
  }

  /** The same system, with another scaling to try first. */
  public LinearSystem startingFrom(Function<Pencil, ScaleFactors> scaling) {
    return new LinearSystem(
        new Eigenproblem(forms().startingFrom(scaling)), b, c, d, settings, origin);
  }

  /** Another system with this one's settings. */
  public LinearSystem like(Realization other) {
    return new LinearSystem(
        new Eigenproblem(other.pencil()), other.b(), other.c(), other.d(), settings, null);
  }

  /**
   * The stable part has no margin, since rounding may have moved one of its poles just inside it.
   */
  public LinearSystem stablePartOf(Parts parts) {
    Realization stable = parts.stable().system();
    return new LinearSystem(
            new Eigenproblem(stable.pencil()), stable.b(), stable.c(), stable.d(), settings, parts)
        .with(engine(), 0);
  }

  /** The same stable system in another basis, where it needs no margin either. */
  public LinearSystem inBasis(Basis basis) {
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

  /** The split whose stable part this is, or the change of basis that has made it, if any. */
  public Optional<Parts> origin() {
    return Optional.ofNullable(origin);
  }

  /** The poles, as the engine finds them. */
  public List<Eigenvalue> eigenvalues() {
    return eigenproblem.eigenvalues(engine());
  }

  /** The response, as {@link TransferFunction#at} gives it. */
  public Block responseAt(List<Complex> points) {
    return transferFunction().at(points, this::poles, true);
  }

  /** The same for a caller that only looks for the largest values. */
  public Block roughResponseAt(List<Complex> points) {
    return transferFunction().at(points, this::poles, false);
  }

  /** The point of the boundary at a frequency in radians per unit of time. */
  public Complex pointAt(double frequency) {
    return boundary().pointAt(frequency * timeOfStep());
  }

  /** That frequency of the point that is next to a pole. */
  public double frequencyOf(Eigenvalue pole) {
    return boundary().frequencyOf(pole) / timeOfStep();
  }

  /** What turns a frequency into that of {@link Boundary}. */
  public double timeOfStep() {
    return pencil().discrete() ? settings.sampleTime : 1;
  }

  /** Whether its response is the same at every frequency. */
  public boolean isStatic() {
    return pencil().order() == 0 || b.columns() == 0 || c.rows() == 0;
  }

  /** This system plus a multiple of another, with the larger of their stability margins. */
  public LinearSystem plus(double weight, LinearSystem other) {
    return like(realization().plus(weight, other.realization()))
        .with(engine(), Math.max(settings.margin, other.settings.margin));
  }

  public Ports ports() {
    return new Ports(b.columns(), c.rows(), settings.sampleTime);
  }

  /** Some of its channels. The pencil keeps its forms. */
  public LinearSystem channels(int[] outputs, int[] inputs) {
    return new LinearSystem(
        eigenproblem,
        Algebra.columns(b, inputs),
        Algebra.rows(c, outputs),
        Algebra.part(d(), outputs, inputs),
        settings,
        null);
  }

  public Eigenproblem eigenproblem() {
    return eigenproblem;
  }

  public Engine engine() {
    return settings.engine;
  }

  /** The points of the boundary that are next to the least damped poles. */
  public List<Complex> resonances() {
    return boundary().nearestPoints(forms().first().eigenvalues(), RESONANCES);
  }

  public Boundary boundary() {
    return new Boundary(pencil().discrete(), settings.margin);
  }

  public Realization realization() {
    return new Realization(pencil(), b, c, d());
  }

  public Poles poles() {
    return eigenproblem.poles();
  }

  public TransferFunction transferFunction() {
    return transferFunction.get();
  }
}
