package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.lyapunov4j.internal.data.Block;

/** Products of a matrix and a vector, for the checks of order n^2. */
final class Vectors {
  private Vectors() {}

  /** The same for equal lengths, with entries of either sign and magnitudes from 1/2 to 3/2. */
  static double[] probe(int n) {
    double[] probe = new double[n];
    SplittableRandom random = new SplittableRandom(n);
    for (int i = 0; i < n; i++) {
      double draw = random.nextDouble(-1, 1);
      probe[i] = draw + Math.copySign(0.5, draw);
    }
    return probe;
  }

  /** {@code op(matrix) vector} */
  static double[] times(Block matrix, boolean transposed, double[] vector) {
    double[] values = matrix.data();
    int height = matrix.rows();
    double[] product = new double[transposed ? matrix.columns() : height];
    for (int j = 0; j < matrix.columns(); j++) {
      int start = j * height;
      if (transposed) {
        double sum = 0;
        for (int i = 0; i < height; i++) {
          sum += values[start + i] * vector[i];
        }
        product[j] = sum;
      } else {
        double factor = vector[j];
        for (int i = 0; i < height; i++) {
          product[i] += values[start + i] * factor;
        }
      }
    }
    return product;
  }

  /** {@code abs(op(matrix)) vector} */
  static double[] absoluteTimes(Block matrix, boolean transposed, double[] vector) {
    double[] values = matrix.data();
    int height = matrix.rows();
    double[] product = new double[transposed ? matrix.columns() : height];
    for (int j = 0; j < matrix.columns(); j++) {
      int start = j * height;
      if (transposed) {
        double sum = 0;
        for (int i = 0; i < height; i++) {
          sum += Math.abs(values[start + i]) * vector[i];
        }
        product[j] = sum;
      } else {
        double factor = vector[j];
        for (int i = 0; i < height; i++) {
          product[i] += Math.abs(values[start + i]) * factor;
        }
      }
    }
    return product;
  }

  static double largest(double[] vector) {
    return new Block(vector, vector.length, 1).largest();
  }

  static double[] scaled(double[] vector, int power) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> Math.scalb(vector[i], power));
    return product;
  }
}
