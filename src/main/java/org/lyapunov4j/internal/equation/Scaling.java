package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.Optional;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/** The stages that take an equation into the units of a reduction, and its unknown back. */
final class Scaling {
  private final Equation posed;
  private final Sides<Units> units;
  private final Equation scaled;

  /** The shift moves the whole right side and the unknown, and leaves the pencils alone. */
  private Scaling(Equation posed, Reduction reduction, int shift) {
    this.posed = posed;
    this.units =
        shift == 0
            ? reduction.units()
            : reduction
                .units()
                .with(
                    posed.sides(),
                    (each, side) -> each.dividing(side, Powers.all(side.order(), shift)));
    this.scaled =
        new Equation(
            reduction.scale(posed.sides()),
            multiplied(posed.rightSide(), units.with(posed.sides(), Units::ofRightSide)),
            posed.kind());
  }

  private Scaling(Equation posed, Sides<Units> units, Equation scaled) {
    this.posed = posed;
    this.units = units;
    this.scaled = scaled;
  }

  /** In units other than the given ones, the right side also comes to a size of about one. */
  static Scaling forSolving(Equation posed, Reduction reduction) {
    return new Scaling(
        posed, reduction, reduction.isInGivenUnits() ? 0 : sizeOfRightSide(posed, reduction));
  }

  /**
   * The right side and X come to reciprocal sizes, so that both are far from the ends of the range.
   */
  static Scaling forJudging(Equation posed, Reduction reduction, Block unknown) {
    Sides<Powers> ofSolution = reduction.units().with(posed.sides(), Units::ofSolution);
    int ofUnknown = size(posed, unknown, ofSolution.map(Powers::negated));
    return new Scaling(posed, reduction, (sizeOfRightSide(posed, reduction) + ofUnknown) / 2);
  }

  /** The same units for the equation of X, where this one is for its factor. */
  Scaling forSolution() {
    return new Scaling(posed.forSolution(), units, scaled.forSolution());
  }

  /**
   * The sizes of a scaled result in the given units, unless it leaves the range of doubles there.
   */
  Optional<StateSizes> asGiven(StateSizes sizes) {
    Block unknown = multiplied(sizes.unknown(), ofSolution());
    double largest = unknown.largest();
    return largest > 0x1p-900 && largest < 0x1p900 && Double.isFinite(posed.rightSide().largest())
        ? Optional.of(new StateSizes(posed, unknown))
        : Optional.empty();
  }

  Equation scaled() {
    return scaled;
  }

  /** The D1 and D2 of {@code X = D1 Y D2}, where Y solves the scaled equation. */
  Sides<Powers> ofSolution() {
    return units.with(posed.sides(), Units::ofSolution);
  }

  Block scale(Block unknown) {
    return multiplied(unknown, ofSolution().map(Powers::negated));
  }

  /**
   * Takes the scaled unknown back, in place, and divides SLICOT's SCALE out of it.
   *
   * @return the failure, if it has left the range of doubles
   */
  Optional<LyapunovException> unscale(Block unknown, double scale) {
    if (units.all(Units::areGiven) && scale == 1) {
      return Optional.empty();
    }
    Sides<Powers> powers = ofEntries(posed, unknown, ofSolution());
    Powers.scaleInPlace(powers.left(), unknown, powers.right());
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

  private Block multiplied(Block matrix, Sides<Powers> states) {
    Sides<Powers> powers = ofEntries(posed, matrix, states);
    return Powers.scaled(powers.left(), matrix, powers.right());
  }

  private static int sizeOfRightSide(Equation posed, Reduction reduction) {
    return size(
        posed, posed.rightSide(), reduction.units().with(posed.sides(), Units::ofRightSide));
  }

  /** The power of two of a scaled factor, or of the square root of any other scaled matrix. */
  private static int size(Equation equation, Block matrix, Sides<Powers> states) {
    Sides<Powers> powers = ofEntries(equation, matrix, states);
    double largest = Powers.largestOfScaled(powers.left(), matrix, powers.right());
    int power =
        largest == 0 ? 0 : Powers.exponent(largest) + powers.left().most() + powers.right().most();
    return equation.factored() ? power : power / 2;
  }

  /** A factor has the states on one side only. */
  private static Sides<Powers> ofEntries(Equation equation, Block matrix, Sides<Powers> states) {
    if (!equation.factored()) {
      return states;
    }
    return equation.transposed()
        ? new Sides<>(states.left(), Powers.all(matrix.columns(), 0))
        : new Sides<>(Powers.all(matrix.rows(), 0), states.right());
  }
}
