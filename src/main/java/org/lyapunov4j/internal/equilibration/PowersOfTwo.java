package org.lyapunov4j.internal.equilibration;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Vectors;

/** The exponents of a diagonal matrix of powers of two. Multiplying by one rounds nothing. */
public final class PowersOfTwo {
  private final int[] exponents;
  private final int least;
  private final int most;

  private PowersOfTwo(int[] exponents) {
    this.exponents = exponents;
    int low = exponents.length == 0 ? 0 : exponents[0];
    int high = low;
    for (int exponent : exponents) {
      low = Math.min(low, exponent);
      high = Math.max(high, exponent);
    }
    this.least = low;
    this.most = high;
  }

  /** From a rule for each power. */
  public static PowersOfTwo of(int n, IntUnaryOperator exponent) {
    int[] exponents = new int[n];
    Arrays.setAll(exponents, exponent);
    return new PowersOfTwo(exponents);
  }

  /** From whole numbers in one column. */
  static PowersOfTwo ofColumn(Block powers, int column) {
    int[] exponents = new int[powers.rows()];
    for (int i = 0; i < exponents.length; i++) {
      exponents[i] = (int) powers.get(i, column);
    }
    return new PowersOfTwo(exponents);
  }

  public static PowersOfTwo all(int n, int exponent) {
    int[] exponents = new int[n];
    Arrays.fill(exponents, exponent);
    return new PowersOfTwo(exponents);
  }

  /** The power of two of a positive number, subnormal or not. */
  public static int exponent(double size) {
    return size < Double.MIN_NORMAL ? Math.getExponent(size * 0x1p60) - 60 : Math.getExponent(size);
  }

  public int get(int i) {
    return exponents[i];
  }

  int most() {
    return most;
  }

  public int spread() {
    return most - least;
  }

  /** The spread of the quotient of the two. */
  int spreadOver(PowersOfTwo other) {
    int low = Integer.MAX_VALUE;
    int high = Integer.MIN_VALUE;
    for (int i = 0; i < exponents.length; i++) {
      low = Math.min(low, exponents[i] - other.exponents[i]);
      high = Math.max(high, exponents[i] - other.exponents[i]);
    }
    return exponents.length == 0 ? 0 : high - low;
  }

  boolean isIdentity() {
    return least == 0 && most == 0;
  }

  public PowersOfTwo plus(PowersOfTwo other) {
    return of(exponents.length, i -> exponents[i] + other.exponents[i]);
  }

  public PowersOfTwo plus(int shift) {
    return of(exponents.length, i -> exponents[i] + shift);
  }

  public PowersOfTwo negated() {
    return of(exponents.length, i -> -exponents[i]);
  }

  /** The powers themselves, as one column. */
  Block factors() {
    return new Block(
        Vectors.of(exponents.length, i -> Math.scalb(1.0, exponents[i])), exponents.length, 1);
  }

  /** The product {@code rows matrix columns}, which is the matrix itself if nothing changes. */
  public static Block scaled(PowersOfTwo rows, Block matrix, PowersOfTwo columns) {
    if (rows.isIdentity() && columns.isIdentity()) {
      return matrix;
    }
    Block product = new Block(matrix.data().clone(), matrix.rows(), matrix.columns());
    scaleInPlace(rows, product, columns);
    return product;
  }

  public static void scaleInPlace(PowersOfTwo rows, Block matrix, PowersOfTwo columns) {
    if (rows.isIdentity() && columns.isIdentity()) {
      return;
    }
    double[] values = matrix.data();
    int height = matrix.rows();
    double[] factors = rows.factorsOfMost();
    for (int j = 0; j < matrix.columns(); j++) {
      int start = j * height;
      int top = rows.most + columns.exponents[j];
      if (rows.spread() < 1000 && top < 1000 && top - rows.spread() > -1000) {
        double factor = Vectors.twoTo(top);
        for (int i = 0; i < height; i++) {
          values[start + i] *= factors[i] * factor;
        }
      } else {
        for (int i = 0; i < height; i++) {
          values[start + i] =
              Math.scalb(values[start + i], rows.exponents[i] + columns.exponents[j]);
        }
      }
    }
  }

  /** The largest entry of {@code rows matrix columns}, over the largest factor of each side. */
  public static double largestOfScaled(PowersOfTwo rows, Block matrix, PowersOfTwo columns) {
    double[] values = matrix.data();
    double[] factors = rows.factorsOfMost();
    double largest = 0;
    for (int j = 0; j < matrix.columns(); j++) {
      int start = j * matrix.rows();
      long top = 0;
      for (int i = 0; i < factors.length; i++) {
        top =
            Math.max(
                top, Double.doubleToRawLongBits(values[start + i] * factors[i]) & Long.MAX_VALUE);
      }
      largest =
          Math.max(
              largest,
              Math.scalb(Double.longBitsToDouble(top), columns.exponents[j] - columns.most));
    }
    return largest;
  }

  private double[] factorsOfMost() {
    double[] factors = new double[exponents.length];
    Arrays.setAll(factors, i -> Vectors.twoTo(exponents[i] - most));
    return factors;
  }
}
