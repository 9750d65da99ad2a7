package org.lyapunov4j.internal.equilibration;

import java.util.Arrays;
import java.util.Optional;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;

/**
 * An equation with scaled pencils, and the way between its unknown and that of the posed equation.
 */
public final class ScaledEquation {
  private final Equation posed;
  private final Sides<ScaleFactors> factors;
  private final Equation scaled;

  /** The shift moves the whole right side and the unknown, and leaves the pencils alone. */
  private ScaledEquation(Equation posed, Sides<ScaledPencil> pencils, int shift) {
    this.posed = posed;
    Sides<ScaleFactors> ofPencils = pencils.map(ScaledPencil::factors);
    this.factors =
        shift == 0
            ? ofPencils
            : ScaleFactors.dividing(
                ofPencils,
                posed.sides(),
                posed.sides().map(side -> PowersOfTwo.all(side.order(), shift)));
    this.scaled =
        new Equation(
            ScaledPencil.replace(posed.sides(), pencils),
            multiplied(posed.rightSide(), factors.with(posed.sides(), ScaleFactors::ofRightSide)),
            posed.kind());
  }

  private ScaledEquation(Equation posed, Sides<ScaleFactors> factors, Equation scaled) {
    this.posed = posed;
    this.factors = factors;
    this.scaled = scaled;
  }

  /** If the pencils are scaled at all, the right side also comes to a size of about one. */
  public static ScaledEquation forSolving(Equation posed, Sides<ScaledPencil> pencils) {
    return new ScaledEquation(
        posed,
        pencils,
        pencils.all(each -> each.factors().isIdentity()) ? 0 : sizeOfRightSide(posed, pencils));
  }

  /**
   * The right side and X come to reciprocal sizes, so that both are far from the ends of the range.
   */
  public static ScaledEquation forChecking(
      Equation posed, Sides<ScaledPencil> pencils, Block unknown) {
    Sides<PowersOfTwo> ofSolution =
        pencils.map(ScaledPencil::factors).with(posed.sides(), ScaleFactors::ofSolution);
    int ofUnknown = size(posed, unknown, ofSolution.map(PowersOfTwo::negated));
    return new ScaledEquation(posed, pencils, (sizeOfRightSide(posed, pencils) + ofUnknown) / 2);
  }

  /** The same scaling for the equation of X, where this one is for its factor. */
  public ScaledEquation forSolution() {
    return new ScaledEquation(posed.forSolution(), factors, scaled.forSolution());
  }

  /**
   * The sizes of a scaled result in the given units, unless it leaves the range of doubles there.
   */
  public Optional<StateSizes> asGiven(StateSizes sizes) {
    Block unknown = multiplied(sizes.unknown(), ofSolution());
    double largest = unknown.largest();
    return largest > 0x1p-900 && largest < 0x1p900 && Double.isFinite(posed.rightSide().largest())
        ? Optional.of(StateSizes.of(posed, unknown))
        : Optional.empty();
  }

  /** The equation as it was given. */
  public Equation posed() {
    return posed;
  }

  /** The scaled equation. */
  public Equation scaled() {
    return scaled;
  }

  /** The D1 and D2 of {@code X = D1 Y D2}, where Y solves the scaled equation. */
  public Sides<PowersOfTwo> ofSolution() {
    return factors.with(posed.sides(), ScaleFactors::ofSolution);
  }

  /** The unknown of the scaled equation, from that of the posed one. */
  public Block scale(Block unknown) {
    return multiplied(unknown, ofSolution().map(PowersOfTwo::negated));
  }

  /**
   * Takes the scaled unknown back, in place, and divides SLICOT's SCALE out of it.
   *
   * @return the failure, if it has left the range of doubles
   */
  public Optional<LyapunovException> unscale(Block unknown, double scale) {
    if (factors.all(ScaleFactors::isIdentity) && scale == 1) {
      return Optional.empty();
    }
    Sides<PowersOfTwo> powers = ofEntries(posed, unknown, ofSolution());
    PowersOfTwo.scaleInPlace(powers.left(), unknown, powers.right());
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

  private Block multiplied(Block matrix, Sides<PowersOfTwo> states) {
    Sides<PowersOfTwo> powers = ofEntries(posed, matrix, states);
    return PowersOfTwo.scaled(powers.left(), matrix, powers.right());
  }

  private static int sizeOfRightSide(Equation posed, Sides<ScaledPencil> pencils) {
    return size(
        posed,
        posed.rightSide(),
        pencils.map(ScaledPencil::factors).with(posed.sides(), ScaleFactors::ofRightSide));
  }

  /** The power of two of a scaled factor, or of the square root of any other scaled matrix. */
  private static int size(Equation equation, Block matrix, Sides<PowersOfTwo> states) {
    Sides<PowersOfTwo> powers = ofEntries(equation, matrix, states);
    double largest = PowersOfTwo.largestOfScaled(powers.left(), matrix, powers.right());
    int power =
        largest == 0
            ? 0
            : PowersOfTwo.exponent(largest) + powers.left().most() + powers.right().most();
    return equation.factored() ? power : power / 2;
  }

  /** A factor has the states on one side only. */
  private static Sides<PowersOfTwo> ofEntries(
      Equation equation, Block matrix, Sides<PowersOfTwo> states) {
    if (!equation.factored()) {
      return states;
    }
    return equation.transposed()
        ? new Sides<>(states.left(), PowersOfTwo.all(matrix.columns(), 0))
        : new Sides<>(PowersOfTwo.all(matrix.rows(), 0), states.right());
  }
}
