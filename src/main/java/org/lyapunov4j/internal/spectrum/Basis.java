package org.lyapunov4j.internal.spectrum;

import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/**
 * A dense change of a pencil's basis, to {@code left A right} and {@code left E right}.
 *
 * <p>Scaling cannot cure a companion form, whose trouble lies in directions that are no axes. The
 * basis is found in doubles, and need not be accurate. It is applied in extra precision, and always
 * to the given matrices. So they are rounded only once, in coordinates where that does little harm.
 */
public final class Basis {
  /** Each basis takes out the errors with which the one before was found. */
  public static final int MOST_ROUNDS = 4;

  private final Pencil given;
  private final Block left;
  private final Block right;

  /** The new E if it is divided out. It is the identity but for the errors of the basis. */
  private final @Nullable Block divisor;

  private final Eigenproblem eigenproblem;

  private Basis(Pencil given, Block left, Block right, boolean dividesE) {
    Block a = product(left, given.a(), right);
    Block e = product(left, Algebra.orIdentity(given.e(), given.order()), right);
    this.given = given;
    this.left = left;
    this.right = right;
    this.divisor = dividesE ? e : null;
    this.eigenproblem =
        new Eigenproblem(new Pencil(divided(a), dividesE ? null : e, given.discrete()));
  }

  /** If it {@code dividesE}, {@code left E right} is near the identity. */
  public static Optional<Basis> of(Pencil given, Block left, Block right, boolean dividesE) {
    return Double.isFinite(left.largest() + right.largest())
        ? Optional.of(new Basis(given, left, right, dividesE))
            .filter(basis -> basis.pencil().isFinite())
        : Optional.empty();
  }

  /** The new pencil is triangular but for the errors of the form, which it keeps. */
  public static Optional<Basis> ofSchurVectors(Eigenproblem given) {
    SchurFactors form = given.poles().form();
    Pencil pencil = given.forms().pencil();
    return of(pencil, form.leftBasis().transposed(), form.rightBasis(), form.t() == null);
  }

  /** This change, followed by one of the new pencil. */
  public Optional<Basis> then(Block nextLeft, Block nextRight, boolean dividesE) {
    return of(given, times(nextLeft, left()), times(right, nextRight), dividesE);
  }

  /** This change, followed by that to the new pencil's Schur vectors. */
  public Optional<Basis> thenSchurVectors() {
    SchurFactors form = eigenproblem.poles().form();
    return then(form.leftBasis().transposed(), form.rightBasis(), form.t() == null);
  }

  /** The new pencil, with its forms. */
  public Eigenproblem eigenproblem() {
    return eigenproblem;
  }

  public Pencil pencil() {
    return eigenproblem.forms().pencil();
  }

  /** What acts on the equations, with the division by E. */
  public Block left() {
    return divided(left);
  }

  /** The old state is this times the new one. */
  public Block right() {
    return right;
  }

  public Block ofInputs(Block b) {
    return divided(Algebra.exactProduct(left, null, b));
  }

  public Block ofOutputs(Block c) {
    return Algebra.exactProduct(c, null, right);
  }

  public Projection project(Realization system) {
    return new Projection(
        new Realization(pencil(), ofInputs(system.b()), ofOutputs(system.c()), system.d()),
        left(),
        right);
  }

  private Block divided(Block rows) {
    return divisor == null ? rows : Algebra.divide(divisor, rows);
  }

  /** The extra digits count from the largest entry of a row, so the units go into the middle. */
  private static Block product(Block left, Block middle, Block right) {
    PowersOfTwo equations = Algebra.powersOfColumns(left);
    PowersOfTwo states = Algebra.powersOfColumns(right.transposed());
    return Algebra.exactProduct(
        PowersOfTwo.scaled(PowersOfTwo.all(left.rows(), 0), left, equations.negated()),
        PowersOfTwo.scaled(equations, middle, states),
        PowersOfTwo.scaled(states.negated(), right, PowersOfTwo.all(right.columns(), 0)));
  }
}
