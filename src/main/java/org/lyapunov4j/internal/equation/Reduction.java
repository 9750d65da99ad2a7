package org.lyapunov4j.internal.equation;

import java.util.List;
import java.util.function.UnaryOperator;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.NativeCall;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;

/**
 * The stages that reduce and solve: one engine's work on the pencils of an equation, in one choice
 * of units.
 */
public final class Reduction {
  private final Sides<ReducedPencil> pencils;
  private final Sides<Side> sides;
  private final Equation.Kind kind;
  private final Lazy<Solvability> solvability = new Lazy<>(() -> Solvability.of(this));

  /** The sides and the kind are those of the equation on which solvability is settled. */
  Reduction(Sides<ReducedPencil> pencils, Sides<Side> given, Equation.Kind kind) {
    this.pencils = pencils;
    this.sides = scale(given, pencils);
    this.kind = kind;
  }

  Engine engine() {
    return pencils.left().engine();
  }

  Sides<ReducedPencil> pencils() {
    return pencils;
  }

  /** The triangular form of a system's one pencil, with the bases that give it from A and E. */
  public Form triangularForm() {
    return pencils.left().formInGivenUnits();
  }

  /** The eigenvalues of that form, in its order. */
  public List<Eigenvalue> eigenvalues() {
    return pencils.left().form().eigenvalues().get();
  }

  boolean isFinite() {
    return pencils.all(each -> each.pencil().isFinite());
  }

  /** The units of each side. */
  public Sides<Units> units() {
    return pencils.map(ReducedPencil::units);
  }

  boolean isInGivenUnits() {
    return pencils.all(pencil -> pencil.units().areGiven());
  }

  /** An equation's sides, with the scaled pencils. */
  Sides<Side> scale(Sides<Side> given) {
    return scale(given, pencils);
  }

  private static Sides<Side> scale(Sides<Side> given, Sides<ReducedPencil> pencils) {
    return given.with(pencils, (side, reduced) -> side.with(reduced.pencil()));
  }

  /** An equation of the scaled pencils, whose right side is generic and of the size 2^power. */
  Equation generic(int power) {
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

  /** Costs a few solves, once. */
  Solvability solvability() {
    return solvability.get();
  }

  /** Solves an equation of the scaled pencils for its unknown. */
  Outcome solve(Equation scaled, Block unknown) {
    if (!scaled.isSylvester()) {
      return pencils.left().solve(scaled, unknown);
    }
    if (scaled.isEmpty()) {
      return SylvesterCall.ofNothing();
    }
    return engine() == Engine.FAST
        ? onForms(form -> form).solve(scaled.rightSide(), unknown)
        : scaled.withoutForms(Flags.NONE).solveByReference(scaled.rightSide(), unknown);
  }

  /** The default engine's test of the eigenvalues. */
  Outcome testSingularity() {
    Outcome tested =
        kind == Equation.Kind.SYLVESTER
            ? onForms(Form::withoutBases).testSingularity()
            : onTriangularForm(Flags.NONE).testSingularity();
    tested.throwIfOutOfMemory();
    return tested;
  }

  /** Solves the equation of the Schur forms themselves, on the default engine. */
  Outcome solveTriangular(Block c, Block x) {
    return kind == Equation.Kind.SYLVESTER
        ? onForms(Form::withoutBases).solve(c, x)
        : onTriangularForm(Flags.NONE.with(Flag.WANT_SOLUTION)).solve(c, x);
  }

  private NativeCall onTriangularForm(Flags more) {
    Form form = pencils.left().form().arrays().withoutBases();
    return new NativeCall(Engine.FAST, sides.left().flags().with(more), form);
  }

  private SylvesterCall onForms(UnaryOperator<Form> part) {
    return new SylvesterCall(
        sides.with(
            pencils,
            (side, reduced) ->
                new SylvesterCall.Side(
                    side.flags(), null, null, part.apply(reduced.form().arrays()))));
  }
}
