package org.lyapunov4j.internal.schur;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.SchurCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.equilibration.ScaledPencil;

/**
 * Solves scaled equations on the Schur forms of their pencils, by the method of Bartels and Stewart
 * or that of Hammarling. It belongs to one engine and one scaling.
 */
public sealed class SchurSolver permits ReferenceSolver {
  private static final double NEAR_LEAST_NORM = 4;

  private final Sides<LazySchurForm> forms;
  private final Sides<ScaledPencil> pencils;
  private final Sides<Side> sides;
  private final Equation.Kind kind;
  private final Lazy<Optional<HessenbergSolver>> shortcut;
  private @Nullable Solvability solvability;

  /** The sides and the kind are those of the equation that is tested for singularity. */
  SchurSolver(Sides<LazySchurForm> forms, Sides<Side> given, Equation.Kind kind) {
    this.forms = forms;
    this.pencils = forms.map(form -> form.scaled);
    this.sides = ScaledPencil.replace(given, pencils);
    this.kind = kind;
    this.shortcut = new Lazy<>(() -> HessenbergSolver.of(sides));
  }

  /** The engine that computes the forms and solves on them. */
  public Engine engine() {
    return forms.left().engine;
  }

  /** The form of each side. */
  public Sides<LazySchurForm> forms() {
    return forms;
  }

  /** The scaled pencil of each side. */
  public Sides<ScaledPencil> pencils() {
    return pencils;
  }

  /** The scaling of each side. */
  public Sides<ScaleFactors> scaleFactors() {
    return pencils().map(ScaledPencil::factors);
  }

  /** The triangular form of a system's one pencil, with the bases that give it from A and E. */
  public SchurFactors triangularForm() {
    return forms.left().unscaledFactors();
  }

  /** The eigenvalues of that form, in its order. */
  public List<Eigenvalue> eigenvalues() {
    return forms.left().factors().eigenvalues();
  }

  /**
   * Whether no other scaling of a matrix without an E can make its norm, and so the errors of its
   * form, much smaller. None goes under the norm of its eigenvalues (Schur's inequality).
   */
  public boolean hasLeastNorm() {
    Pencil pencil = pencils.left().pencil();
    double top = pencil.a().largest();
    double least =
        eigenvalues().stream()
            .mapToDouble(value -> Math.pow(Math.hypot(value.real(), value.imaginary()) / top, 2))
            .sum();
    double squares = 0;
    for (double entry : pencil.a().data()) {
      squares += (entry / top) * (entry / top);
    }
    return pencil.e() == null && squares <= NEAR_LEAST_NORM * NEAR_LEAST_NORM * least;
  }

  /** False if the scaling has made an entry overflow. */
  public boolean isFinite() {
    return pencils().all(scaled -> scaled.pencil().isFinite());
  }

  /**
   * An equation of the scaled pencils, whose right side is pseudo-random and of the size 2^power.
   */
  public Equation generic(int power) {
    int n = sides.left().order();
    int m = sides.right().order();
    double[] values = Vectors.scaled(Vectors.probe(n * m), power);
    for (int j = 0; kind != Equation.Kind.SYLVESTER && j < n; j++) {
      for (int i = 0; i < j; i++) {
        values[j + i * n] = values[i + j * n];
      }
    }
    return new Equation(sides, new Block(values, n, m), kind);
  }

  /** The result of the test, which runs only the first time. */
  public synchronized Solvability solvability(Function<SchurSolver, Solvability> test) {
    if (solvability == null) {
      solvability = test.apply(this);
    }
    return solvability;
  }

  /**
   * Solves an equation of the scaled pencils for its unknown. The first solve computes the forms.
   */
  public Status solve(Equation scaled, Block unknown) {
    Block c = scaled.rightSide();
    return switch (scaled.kind()) {
      case FACTOR -> forms.left().call(scaled.flags(), call -> call.factor(c, unknown));
      case LYAPUNOV ->
          forms
              .left()
              .call(scaled.flags().with(Flag.WANT_SOLUTION), call -> call.solve(c, unknown));
      case SYLVESTER -> scaled.isEmpty() ? new Status(Flags.NONE) : solveSylvester(scaled, unknown);
    };
  }

  Status solveSylvester(Equation scaled, Block x) {
    Block c = scaled.rightSide();
    return shortcut
        .get()
        .flatMap(solver -> solver.solve(c, x))
        .orElseGet(() -> onForms(form -> form).solve(c, x));
  }

  /** The share of a solution that may be rounding error, if it is so many times its right side. */
  public double noise(double growth, Status solved) {
    return Math.ulp(1.0) * Math.scalb(growth, solved.normPower());
  }

  /** The solver that checks this one's results. */
  public SchurSolver checker() {
    return this;
  }

  /** What a message calls it. */
  public String name() {
    return "solver";
  }

  /** The default engine's test of the eigenvalues, which finds their {@link Status#gap}. */
  public Status testEigenvalues() {
    Status tested =
        kind == Equation.Kind.SYLVESTER
            ? onForms(SchurFactors::withoutBases).solve(null, null)
            : onTriangularForm(Flags.NONE).testSingularity();
    tested.throwIfOutOfMemory();
    return tested;
  }

  /** Solves the equation of the triangular factors themselves, on the default engine. */
  public Status solveTriangular(Block c, Block x) {
    return kind == Equation.Kind.SYLVESTER
        ? onForms(SchurFactors::withoutBases).solve(c, x)
        : onTriangularForm(Flags.NONE.with(Flag.WANT_SOLUTION)).solve(c, x);
  }

  private SchurCall onTriangularForm(Flags more) {
    return SchurCall.on(
        Engine.FAST, sides.left().flags().with(more), forms.left().factors().withoutBases());
  }

  private SylvesterCall onForms(UnaryOperator<SchurFactors> part) {
    return new SylvesterCall(
        sides.with(
            forms,
            (side, form) ->
                new SylvesterCall.Side(side.flags(), null, null, part.apply(form.factors()))));
  }
}
