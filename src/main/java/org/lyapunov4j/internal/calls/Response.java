package org.lyapunov4j.internal.calls;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;

/**
 * {@code C (z E - A) \ B} at one point z, with the figures that say how far to trust it. A channel
 * is one entry of it, counted down the columns.
 */
public final class Response {
  private static final int LARGEST_SAFE_POWER = 100;

  private final Block values;
  private final Block errors;
  private final Block contractions;
  private final int index;
  private final Complex point;

  /** A view of one point's part of the results of a call. */
  Response(Block values, Block errors, Block contractions, int index, Complex point) {
    this.index = index;
    this.values = values;
    this.errors = errors;
    this.contractions = contractions;
    this.point = point;
  }

  /** By substitution in a triangular form of the pencil, at a cost of order n^2 per point. */
  public static List<Response> byForm(
      Block a, @Nullable Block e, SchurFactors form, Block b, Block c, List<Complex> points) {
    return call(a, e, form, form.rightBasis(), b, c, points);
  }

  /** Only the contractions. */
  public static List<Response> contractions(
      Block a, @Nullable Block e, SchurFactors form, List<Complex> points) {
    return byForm(a, e, form, Block.zeros(a.rows(), 0), Block.zeros(0, a.rows()), points);
  }

  /** By Gaussian elimination, with the states measured in the units that one column gives. */
  public static Response byElimination(
      Block a, @Nullable Block e, Block units, Block b, Block c, Complex point) {
    return call(a, e, null, units, b, c, List.of(point)).get(0);
  }

  private static List<Response> call(
      Block a,
      @Nullable Block e,
      @Nullable SchurFactors form,
      Block right,
      Block b,
      Block c,
      List<Complex> points) {
    int shift = evenPower(b, c);
    return new PencilCall(Flags.NONE.with(Flag.FORM_SUPPLIED, form != null), a, e)
        .respond(form, right, timesPower(b, shift), timesPower(c, -shift), points);
  }

  /**
   * If C is far larger than B, as for a filter at gigahertz, the states that it reads underflow.
   */
  private static int evenPower(Block b, Block c) {
    double ofB = b.largest();
    double ofC = c.largest();
    int difference = Math.getExponent(ofC) - Math.getExponent(ofB);
    return ofB > 0 && difference > LARGEST_SAFE_POWER ? difference / 2 : 0;
  }

  private static Block timesPower(Block block, int power) {
    return power == 0
        ? block
        : new Block(Vectors.scaled(block.data(), power), block.rows(), block.columns());
  }

  /** z */
  public Complex point() {
    return point;
  }

  /** The number of outputs times that of inputs. */
  public int channels() {
    return values.rows() * inputs();
  }

  /** The value of one channel. */
  public Complex value(int channel) {
    return new Complex(entry(values, channel, 0), entry(values, channel, 1));
  }

  /** A sample of what changes in the last bits of the data do to the value. */
  public double noise(int channel) {
    return entry(errors, channel, 0);
  }

  /** What the equations whose backward error is above rounding can do to the value. */
  public double uncertainty(int channel) {
    return entry(errors, channel, 1);
  }

  /**
   * The factor by which a step of refinement shrinks an error, which no change of units alters.
   * Near an eigenvalue it is that eigenvalue's error over its distance from z. The other figures
   * hold only if this one is well under 1.
   */
  public double contraction() {
    return contractions.get(index, 0);
  }

  /** The part of that factor that is due to the last bits of A and E, and not to the solver. */
  public double dataContraction() {
    return contractions.get(index, 1);
  }

  /** Whether those last bits can put an eigenvalue on z. The factor is one random sample. */
  public boolean isSingularByData() {
    return !(dataContraction() < 1.0 / 32);
  }

  private int inputs() {
    return values.columns() / (2 * contractions.rows());
  }

  private double entry(Block pairs, int channel, int half) {
    int input = channel / pairs.rows();
    return pairs.get(channel % pairs.rows(), 2 * (index * inputs() + input) + half);
  }
}
