package org.lyapunov4j.internal.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Products of a matrix and a vector, for the checks of order n^2. */
public final class Vectors {
  private static final double[][] SHORT_PROBES = new double[17][];

  static {
    Arrays.setAll(SHORT_PROBES, Vectors::drawProbe);
  }

  private Vectors() {}

  /** The same for equal lengths, with entries of either sign and magnitudes from 1/2 to 3/2. */
  public static double[] probe(int n) {
    return n < SHORT_PROBES.length ? SHORT_PROBES[n].clone() : drawProbe(n);
  }

  private static double[] drawProbe(int n) {
    double[] probe = new double[n];
    SplittableRandom random = new SplittableRandom(n);
    for (int i = 0; i < n; i++) {
      double draw = random.nextDouble(-1, 1);
      probe[i] = draw + Math.copySign(0.5, draw);
    }
    return probe;
  }

  /** {@code op(matrix) vector} */
  public static double[] times(Block matrix, boolean transposed, double[] vector) {
    return transposed ? dots(matrix, false, vector) : combination(matrix, false, vector);
  }

  /** {@code abs(op(matrix)) vector} */
  public static double[] absoluteTimes(Block matrix, boolean transposed, double[] vector) {
    return transposed ? dots(matrix, true, vector) : combination(matrix, true, vector);
  }

  /** Four columns at a time share each access to the result. Those past the last have no weight. */
  private static double[] combination(Block matrix, boolean absolute, double[] weights) {
    double[] data = matrix.data();
    double[] sums = new double[matrix.rows()];
    int columns = matrix.columns();
    for (int j = 0; j < columns; j += 4) {
      int first = start(matrix, j);
      int second = start(matrix, j + 1);
      int third = start(matrix, j + 2);
      int fourth = start(matrix, j + 3);
      double a = weights[j];
      double b = j + 1 < columns ? weights[j + 1] : 0;
      double c = j + 2 < columns ? weights[j + 2] : 0;
      double d = j + 3 < columns ? weights[j + 3] : 0;
      for (int i = 0; i < sums.length; i++) {
        sums[i] +=
            (entry(data[first + i], absolute) * a + entry(data[second + i], absolute) * b)
                + (entry(data[third + i], absolute) * c + entry(data[fourth + i], absolute) * d);
      }
    }
    return sums;
  }

  /** Four sums hide the latency of each. */
  private static double[] dots(Block matrix, boolean absolute, double[] vector) {
    double[] data = matrix.data();
    double[] dots = new double[matrix.columns()];
    int last = dots.length - 1;
    for (int j = 0; j <= last; j += 4) {
      int first = start(matrix, j);
      int second = start(matrix, j + 1);
      int third = start(matrix, j + 2);
      int fourth = start(matrix, j + 3);
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int i = 0; i < matrix.rows(); i++) {
        a += entry(data[first + i], absolute) * vector[i];
        b += entry(data[second + i], absolute) * vector[i];
        c += entry(data[third + i], absolute) * vector[i];
        d += entry(data[fourth + i], absolute) * vector[i];
      }
      dots[j] = a;
      dots[Math.min(j + 1, last)] = b;
      dots[Math.min(j + 2, last)] = c;
      dots[Math.min(j + 3, last)] = d;
    }
    return dots;
  }

  /** The last column stands in for those past it. */
  private static int start(Block matrix, int column) {
    return Math.min(column, matrix.columns() - 1) * matrix.stride();
  }

  private static double entry(double value, boolean absolute) {
    return absolute ? Math.abs(value) : value;
  }

  /** The Euclidean length of the entrywise product, without overflow in its squares. */
  public static double lengthOfProduct(double[] x, double[] y) {
    double top = 0;
    for (int i = 0; i < x.length; i++) {
      top = Math.max(top, Math.abs(x[i] * y[i]));
    }
    double squares = 0;
    for (int i = 0; top > 0 && i < x.length; i++) {
      double share = x[i] * y[i] / top;
      squares += share * share;
    }
    return top * Math.sqrt(squares);
  }

  public static double[] of(int n, IntToDoubleFunction entry) {
    double[] vector = new double[n];
    Arrays.setAll(vector, entry);
    return vector;
  }

  public static double largest(double[] vector) {
    return new Block(vector, vector.length, 1).largest();
  }

  public static double[] scaled(double[] vector, int power) {
    double[] product = new double[vector.length];
    if (Math.abs(power) < 1000) {
      double factor = twoTo(power);
      for (int i = 0; i < product.length; i++) {
        product[i] = factor * vector[i];
      }
    } else {
      Arrays.setAll(product, i -> Math.scalb(vector[i], power));
    }
    return product;
  }

  /** As {@code Math.scalb(1.0, power)}, which has a loop. */
  public static double twoTo(int power) {
    return Math.abs(power) < Double.MAX_EXPONENT
        ? Double.longBitsToDouble((long) (power + Double.MAX_EXPONENT) << 52)
        : Math.scalb(1.0, power);
  }
}
