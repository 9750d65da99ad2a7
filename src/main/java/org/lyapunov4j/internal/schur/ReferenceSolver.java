package org.lyapunov4j.internal.schur;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.internal.calls.ReferenceCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.ScaledPencil;

/** The solver on SLICOT's own Schur forms, of the pencils as they were given. */
final class ReferenceSolver extends SchurSolver {
  private final Supplier<SchurSolver> byDefault;

  ReferenceSolver(
      Sides<ScaledPencil> pencils,
      @Nullable SchurFactors supplied,
      Sides<Side> given,
      Equation.Kind kind,
      Supplier<SchurSolver> byDefault) {
    super(
        pencils.map(
            each ->
                new LazySchurForm(
                    Engine.REFERENCE,
                    each,
                    supplied,
                    form -> SchurCheck.requireReferenceFormOf(form, each.pencil()))),
        given,
        kind);
    this.byDefault = byDefault;
  }

  @Override
  Status solveSylvester(Equation scaled, Block x) {
    Sides<Side> sides = scaled.sides();
    if (!sides.all(side -> side.pencil().e() == null)) {
      throw new EngineUnavailableException(
          "The reference engine has no routine for the generalized Sylvester equation"
              + " A X F + E X B = C. The default engine solves it.",
          null);
    }
    // A pencil on the left of X counts as transposed.
    Block a = sides.left().pencil().a();
    Block b = sides.right().pencil().a();
    return new ReferenceCall(
            scaled.pencil().flags(),
            sides.left().transposed() ? a : a.transposed(),
            sides.right().transposed() ? b.transposed() : b)
        .solveSylvester(scaled.rightSide(), x);
  }

  /** SLICOT reports no norm, so all of it. */
  @Override
  public double noise(double growth, Status solved) {
    return 1;
  }

  /** The reference's own form may be what is wrong. */
  @Override
  public SchurSolver checker() {
    return byDefault.get();
  }

  @Override
  public String name() {
    return "reference SLICOT";
  }
}
