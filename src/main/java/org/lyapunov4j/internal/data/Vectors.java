package org.lyapunov4j.internal.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Products of a matrix and a vector, for the checks of order n^2. */
public final class Vectors {
  private Vectors() {}

  /** The same for equal lengths, with entries of either sign and magnitudes from 1/2 to 3/2. */
  public static double[] probe(int n) {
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
    return product(matrix, false, transposed, vector);
  }

  /** {@code abs(op(matrix)) vector} */
  public static double[] absoluteTimes(Block matrix, boolean transposed, double[] vector) {
    return product(matrix, true, transposed, vector);
  }

  /** Each column is copied out, since the JIT vectorizes only loops whose arrays share an index. */
  private static double[] product(
      Block matrix, boolean absolute, boolean transposed, double[] vector) {
    int height = matrix.rows();
    double[] column = new double[height];
    double[] product = new double[transposed ? matrix.columns() : height];
    for (int j = 0; j < matrix.columns(); j++) {
      System.arraycopy(matrix.data(), j * height, column, 0, height);
      if (absolute) {
        for (int i = 0; i < height; i++) {
          column[i] = Math.abs(column[i]);
        }
      }
      if (transposed) {
        product[j] = dot(column, vector);
      } else {
        double factor = vector[j];
        for (int i = 0; i < height; i++) {
          product[i] += column[i] * factor;
        }
      }
    }
    return product;
  }

  /** Four sums hide the latency of each. */
  private static double dot(double[] x, double[] y) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      first += x[i] * y[i];
      second += x[i + 1] * y[i + 1];
      third += x[i + 2] * y[i + 2];
      fourth += x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      first += x[i] * y[i];
    }
    return (first + second) + (third + fourth);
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
    Arrays.setAll(product, i -> Math.scalb(vector[i], power));
    return product;
  }
}
