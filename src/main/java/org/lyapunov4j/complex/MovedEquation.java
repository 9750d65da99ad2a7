package org.lyapunov4j.complex;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * The same complex equation with its eigenvalues moved along the stability boundary, so that they
 * no longer meet the conjugates that its real form adds. In continuous time A becomes {@code A + i
 * q E}, and in discrete time {@code (p + i q) A / h}. The other side of X gets the conjugate move.
 */
final class MovedEquation {
  /**
   * Each {@code p, q, h} has {@code p^2 + q^2 = h^2}. A shift is {@code q / h} of the middle rate.
   */
  private static final int[][] MOVES = {{3, 4, 5}, {5, -12, 13}};

  /** Each step gains the digits that one solve has. */
  private static final int MOST_STEPS = 20;

  private final Equation equation;
  private final SchurCache forms;
  private final Sides<Block> rests;
  private final Engine engine;

  /** A moved pencil, and what its A lacks by rounding. */
  private record Moved(Pencil pencil, Block rest) {}

  private MovedEquation(Equation given, Engine engine, double p, double q, double h) {
    Moved left = moved(given.pencil(), p, q, h);
    Side side = given.sides().right();
    Moved right =
        given.isSylvester()
            ? moved(side.transposed() ? side.pencil().transposed() : side.pencil(), p, -q, h)
            : left;
    Sides<Side> sides =
        given.isSylvester()
            ? new Sides<>(new Side(left.pencil, true), new Side(right.pencil, false))
            : Sides.both(new Side(left.pencil, given.transposed()));
    this.equation = new Equation(sides, given.rightSide(), given.kind());
    this.forms = given.isSylvester() ? new SchurCache(sides) : new SchurCache(left.pencil, null);
    this.rests = new Sides<>(left.rest, right.rest);
    this.engine = engine;
  }

  /** X to the last digit, or nothing if the equation is singular after each move too. */
  static Optional<ComplexSolution> solve(Equation given, SchurCache forms, Engine engine) {
    DoubleSummaryStatistics powers =
        forms.first(engine).eigenvalues().stream()
            .mapToDouble(value -> Math.log(Complex.of(value).modulus()))
            .filter(Double::isFinite)
            .summaryStatistics();
    double rate = powers.getCount() == 0 ? 1 : Math.exp((powers.getMin() + powers.getMax()) / 2);
    for (int[] move : MOVES) {
      MovedEquation moved =
          given.pencil().discrete()
              ? new MovedEquation(given, engine, move[0], move[1], move[2])
              : new MovedEquation(given, engine, 1, rate * move[1] / move[2], 1);
      Optional<ComplexSolution> found = ScalingSearch.unlessRefused(() -> moved.solve(given));
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /**
   * The rests go to the right side, where they are so small that their own rounding does not count.
   */
  private ComplexSolution solve(Equation given) {
    ComputedSolution first = refined(equation.rightSide());
    Block start = RealForm.nearestTo(first.unknown());
    Block correction = equation.newUnknown();
    for (int step = 0; step < MOST_STEPS; step++) {
      Block next =
          RealForm.nearestTo(
              refined(Algebra.negated(effectOfRests(Algebra.plus(start, 1, correction))))
                  .unknown());
      double change = Algebra.plus(next, -1, correction).largest();
      correction = next;
      if (step > 0 && change <= Math.ulp(start.largest()) / 64) {
        Block x = Algebra.plus(start, 1, correction);
        return ComplexSolution.exact(x, () -> given.residual(x), Published.of(first));
      }
    }
    throw ScalingSearch.failure("The solution");
  }

  private ComputedSolution refined(Block c) {
    return Driver.solve(equation.withRightSide(c), forms, engine, ComputedSolution::refined);
  }

  private Block effectOfRests(Block x) {
    Sides<Side> sides = equation.sides();
    Block first =
        Algebra.times(op(sides.left(), rests.left()).transposed(), x, partner(sides.right()));
    Block second =
        equation.isSylvester()
            ? Algebra.times(partner(sides.left()).transposed(), x, rests.right())
            : first.transposed();
    return Algebra.plus(first, 1, second);
  }

  /** What stands on this side of X where an A stands on the other. */
  private static Block partner(Side side) {
    Pencil pencil = side.pencil();
    return op(
        side, pencil.discrete() ? pencil.a() : Algebra.orIdentity(pencil.e(), pencil.order()));
  }

  private static Block op(Side side, Block matrix) {
    return side.transposed() ? matrix.transposed() : matrix;
  }

  private static Moved moved(Pencil pencil, double p, double q, double h) {
    int n = pencil.order();
    Block a = pencil.a();
    Block turned = RealForm.timesI(pencil.discrete() ? a : Algebra.orIdentity(pencil.e(), n));
    Block moved = Algebra.of(n, n, (i, j) -> (p * a.get(i, j) + q * turned.get(i, j)) / h);
    Block rest =
        Algebra.of(
            n, n, (i, j) -> exactRest(p, a.get(i, j), q, turned.get(i, j), h, moved.get(i, j)) / h);
    return new Moved(new Pencil(moved, pencil.e(), pencil.discrete()), rest);
  }

  /** {@code p x + q y - h z}, which nearly cancels, from the errors of each operation. */
  private static double exactRest(double p, double x, double q, double y, double h, double z) {
    double sum = p * x + q * y;
    double share = sum - p * x;
    double ofSum = (p * x - (sum - share)) + (q * y - share);
    return Math.fma(-h, z, sum) + ofSum + Math.fma(p, x, -(p * x)) + Math.fma(q, y, -(q * y));
  }
}
