package org.lyapunov4j.internal.spectrum;

import static org.lyapunov4j.internal.dense.Algebra.columns;
import static org.lyapunov4j.internal.dense.Algebra.part;
import static org.lyapunov4j.internal.dense.Algebra.plus;
import static org.lyapunov4j.internal.dense.Algebra.range;
import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnderflowException;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.verification.ComputedSolution;

/** A system as the sum of a stable part, which has its D, and the rest. */
public record Parts(Realization whole, Projection stable, Projection unstable) {
  /**
   * What removes the coupling from a block triangular pencil: {@code right} times the first block's
   * columns is added to the second's, and {@code left} times the second's rows to the first's.
   */
  private record Decoupling(Block left, Block right) {}

  /** From a triangular form with a regular E. Nothing if the two groups cannot be parted. */
  public static Optional<Parts> of(Realization system, SchurFactors form, boolean[] stable) {
    // Integrators that were deflated stand first, with scales of their own that no swap should mix.
    Block leading = Algebra.of(stable.length, 1, (i, j) -> stable[i] ? 0 : 1);
    int count = (int) Arrays.stream(leading.data()).sum();
    return new DenseCall()
        .reorder(form, leading)
        .flatMap(sorted -> ofSorted(system, sorted, count));
  }

  /** For a stable system in another basis. */
  public static Parts ofStable(Realization system, Projection all) {
    int n = system.order();
    return new Parts(
        system, all, new Projection(system.withoutStates(), Block.zeros(0, n), Block.zeros(n, 0)));
  }

  private static Optional<Parts> ofSorted(
      Realization system, SchurFactors form, int unstableOrder) {
    int[] first = range(0, unstableOrder);
    int[] second = range(unstableOrder, system.order());
    Pencil whole = new Pencil(form.s(), form.t(), system.pencil().discrete());
    Pencil unstable = block(whole, first, first);
    Pencil stable = block(whole, second, second);
    Block left = columns(form.leftBasis(), second).transposed();
    Block right = columns(form.rightBasis(), first);
    Block noD = Block.zeros(system.c().rows(), system.b().columns());
    return decouple(unstable, stable, block(whole, first, second))
        .map(
            by -> {
              Block stableRight =
                  plus(columns(form.rightBasis(), second), 1, times(right, by.right));
              Block unstableLeft =
                  plus(columns(form.leftBasis(), first).transposed(), 1, times(by.left, left));
              return new Parts(
                  system,
                  take(system, stable, left, stableRight, system.d()),
                  take(system, unstable, unstableLeft, right, noD));
            });
  }

  public List<Realization> systems() {
    return List.of(stable.system(), unstable.system());
  }

  private static Pencil block(Pencil pencil, int[] rows, int[] columns) {
    Block e = pencil.e();
    return new Pencil(
        part(pencil.a(), rows, columns),
        e == null ? null : part(e, rows, columns),
        pencil.discrete());
  }

  private static Projection take(
      Realization system, Pencil pencil, Block left, Block right, Block d) {
    return new Projection(
        new Realization(pencil, times(left, system.b()), times(system.c(), right), d), left, right);
  }

  /**
   * With {@code G = A1 / E1}, left solves the Sylvester equation {@code X A2 - G X E2 = G E12 -
   * A12}, and right is {@code -E1 \ (E12 + X E2)}. A null E12 is zero.
   */
  private static Optional<Decoupling> decouple(Pencil one, Pencil two, Pencil coupling) {
    Block zero = Block.zeros(one.order(), two.order());
    if (zero.data().length == 0) {
      return Optional.of(new Decoupling(zero, zero));
    }
    Block e1 = one.e();
    Block e12 = coupling.e() == null ? zero : coupling.e();
    Block g =
        e1 == null ? one.a() : Algebra.divide(e1.transposed(), one.a().transposed()).transposed();
    Block c = plus(times(g, e12), -1, coupling.a());
    if (!Double.isFinite(c.largest() + g.largest())) {
      return Optional.empty();
    }
    Pencil left =
        new Pencil(Algebra.negated(g), e1 == null ? null : Block.identity(g.rows()), false);
    return (c.largest() == 0
            ? Optional.of(zero)
            : solve(left, new Pencil(two.a(), two.e(), false), c))
        .map(
            x -> {
              Block rest = Algebra.negated(plus(e12, 1, times(x, two.e())));
              return new Decoupling(x, e1 == null ? rest : Algebra.divide(e1, rest));
            });
  }

  private static Optional<Block> solve(Pencil left, Pencil right, Block c) {
    Sides<Side> sides = Side.ofSylvester(left, right);
    Equation equation = new Equation(sides, c, Equation.Kind.SYLVESTER);
    try {
      return Optional.of(
          Driver.solve(equation, new SchurCache(sides), Engine.FAST, ComputedSolution::unknown));
    } catch (UnderflowException negligible) {
      return Optional.of(Block.zeros(c.rows(), c.columns()));
    } catch (SingularEquationException | ConvergenceException | OverflowException tooClose) {
      return Optional.empty();
    }
  }

  /**
   * The stable part, moved by any multiple of its distance from the exact one. To first order that
   * distance is what the bases leave of the given matrices, found in extra precision.
   */
  public Optional<DoubleFunction<Realization>> stableMovedTowardsExact() {
    Realization first = stable.system();
    Realization second = unstable.system();
    Optional<Decoupling> above =
        decouple(first.pencil(), second.pencil(), error(stable, unstable, null));
    Optional<Decoupling> below =
        decouple(second.pencil(), first.pencil(), error(unstable, stable, null));
    if (above.isEmpty() || below.isEmpty()) {
      return Optional.empty();
    }
    Block e = Algebra.orIdentity(first.pencil().e(), first.order());
    Pencil own = error(stable, stable, new Pencil(first.pencil().a(), e, false));
    Block b =
        plus(
            productError(stable.left(), null, whole.b(), first.b()),
            1,
            times(above.get().left, second.b()));
    Block c =
        plus(
            productError(whole.c(), null, stable.right(), first.c()),
            1,
            times(second.c(), below.get().right));
    return Optional.of(
        factor ->
            new Realization(
                new Pencil(
                    plus(first.pencil().a(), factor, own.a()),
                    plus(e, factor, Algebra.orIdentity(own.e(), 0)),
                    first.pencil().discrete()),
                plus(first.b(), factor, b),
                plus(first.c(), factor, c),
                first.d()));
  }

  /** One block of the projected pencil, less what it should be. Null is zero. */
  private Pencil error(Projection rows, Projection columns, @Nullable Pencil target) {
    Block zero = Block.zeros(rows.system().order(), columns.system().order());
    Block ofE = target == null ? zero : Algebra.orIdentity(target.e(), 0);
    return new Pencil(
        productError(
            rows.left(), whole.pencil().a(), columns.right(), target == null ? zero : target.a()),
        productError(rows.left(), whole.pencil().e(), columns.right(), ofE),
        false);
  }

  /** The units of a part's states are taken out, or the largest would get all the extra digits. */
  private static Block productError(Block left, @Nullable Block middle, Block right, Block target) {
    PowersOfTwo rows = Algebra.powersOfColumns(left.transposed());
    PowersOfTwo columns = Algebra.powersOfColumns(right);
    PowersOfTwo none = PowersOfTwo.all(right.rows(), 0);
    Block error =
        new DenseCall()
            .productError(
                PowersOfTwo.scaled(rows.negated(), left, none),
                middle,
                PowersOfTwo.scaled(none, right, columns.negated()),
                PowersOfTwo.scaled(rows.negated(), target, columns.negated()));
    return PowersOfTwo.scaled(rows, error, columns);
  }
}
