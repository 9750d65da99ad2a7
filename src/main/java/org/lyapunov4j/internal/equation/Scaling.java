package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.Optional;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;

/** The stages that take an equation into the units of a reduction, and its unknown back. */
final class Scaling {
  private final Equation posed;
  private final Units units;
  private final Equation scaled;

  /** The shift moves the whole right side and the unknown, and leaves the pencil alone. */
  private Scaling(Equation posed, Reduction reduction, int shift) {
    this.posed = posed;
    this.units =
        shift == 0
            ? reduction.units()
            : reduction.units().dividing(posed, Powers.all(posed.order(), shift));
    Block c = posed.rightSide();
    Powers powers = units.ofRightSide(posed);
    this.scaled =
        new Equation(
            reduction.pencil(),
            posed.transposed(),
            Powers.scaled(ofRows(posed, c, powers), c, ofColumns(posed, c, powers)),
            posed.factored());
  }

  /** In units other than the given ones, the right side also comes to a size of about one. */
  static Scaling forSolving(Equation posed, Reduction reduction) {
    Units units = reduction.units();
    return new Scaling(
        posed,
        reduction,
        units.areGiven() ? 0 : size(posed, posed.rightSide(), units.ofRightSide(posed)));
  }

  /**
   * The right side and X come to reciprocal sizes, so that both are far from the ends of the range.
   */
  static Scaling forJudging(Equation posed, Reduction reduction, Block unknown) {
    Units units = reduction.units();
    int ofRightSide = size(posed, posed.rightSide(), units.ofRightSide(posed));
    int ofUnknown = size(posed, unknown, units.ofSolution(posed).negated());
    return new Scaling(posed, reduction, (ofRightSide + ofUnknown) / 2);
  }

  Equation scaled() {
    return scaled;
  }

  /** The D of {@code X = D Y D}, where Y solves the scaled equation. */
  Powers ofSolution() {
    return units.ofSolution(posed);
  }

  Block scale(Block unknown) {
    Powers powers = ofSolution().negated();
    return Powers.scaled(
        ofRows(posed, unknown, powers), unknown, ofColumns(posed, unknown, powers));
  }

  /**
   * Takes the scaled unknown back, in place, and divides SLICOT's SCALE out of it.
   *
   * @return the failure, if it has left the range of doubles
   */
  Optional<LyapunovException> unscale(Block unknown, double scale) {
    if (units.areGiven() && scale == 1) {
      return Optional.empty();
    }
    Powers powers = ofSolution();
    Powers.scaleInPlace(ofRows(posed, unknown, powers), unknown, ofColumns(posed, unknown, powers));
    double[] values = unknown.data();
    if (scale != 1) {
      Arrays.setAll(values, k -> values[k] / scale);
    }
    double largest = unknown.largest();
    if (!Double.isFinite(largest)) {
      return Optional.of(Failures.overflow("The solution"));
    }
    return largest < Double.MIN_NORMAL && posed.rightSide().largest() > 0
        ? Optional.of(Failures.underflow("The solution"))
        : Optional.empty();
  }

  /** The power of two of a scaled factor, or of the square root of a scaled symmetric matrix. */
  private static int size(Equation equation, Block matrix, Powers powers) {
    Powers rows = ofRows(equation, matrix, powers);
    Powers columns = ofColumns(equation, matrix, powers);
    double largest = Powers.largestOfScaled(rows, matrix, columns);
    int power = largest == 0 ? 0 : Powers.exponent(largest) + rows.most() + columns.most();
    return equation.factored() ? power : power / 2;
  }

  // A factor has the states on one side only.
  private static Powers ofRows(Equation equation, Block matrix, Powers states) {
    return equation.factored() && !equation.transposed() ? Powers.all(matrix.rows(), 0) : states;
  }

  private static Powers ofColumns(Equation equation, Block matrix, Powers states) {
    return equation.factored() && equation.transposed() ? Powers.all(matrix.columns(), 0) : states;
  }
}
