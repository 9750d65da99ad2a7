package org.lyapunov4j.internal.formats.script;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.internal.data.Vectors;

/** Gauss's method on rows, since reading a file does not load the native library. */
final class Elimination {
  private Elimination() {}

  /**
   * {@code a \ b}, or nothing if a pivot is lost in the rounding of its terms. Both are
   * overwritten.
   */
  static Optional<double[][]> solve(double[][] a, double[][] b) {
    int n = a.length;
    double[][] terms =
        Stream.of(a)
            .map(row -> Arrays.stream(row).map(Math::abs).toArray())
            .toArray(double[][]::new);
    for (int k = 0; k < n; k++) {
      int column = k;
      // A pivot counts against its own row, so that the units of the equations do not choose it.
      double[] shares =
          IntStream.range(0, n)
              .mapToDouble(i -> Math.abs(a[i][column]) / Vectors.largest(terms[i]))
              .toArray();
      int pivot =
          IntStream.range(k, n)
              .reduce((one, other) -> shares[other] > shares[one] ? other : one)
              .orElseThrow();
      Stream.of(a, b, terms).forEach(rows -> Collections.swap(Arrays.asList(rows), column, pivot));
      if (!(Math.abs(a[k][k]) > 4 * n * Math.ulp(terms[k][k]))) {
        return Optional.empty();
      }
      for (int i = k + 1; i < n; i++) {
        double factor = a[i][k] / a[k][k];
        add(-factor, a[k], a[i]);
        add(-factor, b[k], b[i]);
        add(Math.abs(factor), terms[k], terms[i]);
      }
    }
    for (int k = n - 1; k >= 0; k--) {
      double[] row = b[k];
      double pivot = a[k][k];
      Arrays.setAll(row, j -> row[j] / pivot);
      for (int i = 0; i < k; i++) {
        add(-a[i][k], row, b[i]);
      }
    }
    return Optional.of(b)
        .filter(x -> Stream.of(x).allMatch(row -> Double.isFinite(Vectors.largest(row))));
  }

  private static void add(double factor, double[] from, double[] to) {
    for (int j = 0; factor != 0 && j < to.length; j++) {
      to[j] += factor * from[j];
    }
  }
}
