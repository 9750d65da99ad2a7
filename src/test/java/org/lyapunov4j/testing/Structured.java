package org.lyapunov4j.testing;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Matrices with the zeros, the symmetry and the rank that dense random ones never have. */
public final class Structured {
  private Structured() {}

  public interface Entry {
    double at(int row, int column);
  }

  public static SimpleMatrix of(int n, Entry entry) {
    SimpleMatrix matrix = new SimpleMatrix(n, n);
    for (int k = 0; k < n * n; k++) {
      matrix.set(k, entry.at(k / n, k % n));
    }
    return matrix;
  }

  /** Fractions so short that a sum of products of three is exact. */
  public static SimpleMatrix shortened(SimpleMatrix matrix) {
    return of(matrix.getNumRows(), (i, j) -> Math.rint(matrix.get(i, j) * 0x1p13) / 0x1p13);
  }

  public static SimpleMatrix permutation(Random random, int n) {
    List<Integer> order = IntStream.range(0, n).boxed().collect(Collectors.toList());
    Collections.shuffle(order, random);
    return of(n, (i, j) -> order.get(i) == j ? 1 : 0);
  }

  public static List<SimpleMatrix> matrices(Random random, int n) {
    int cut = n - n / 4;
    SimpleMatrix thin = Dense.gaussian(random, n, n / 2);
    SimpleMatrix shuffle = permutation(random, n);
    return List.of(
        Dense.identity(n),
        new SimpleMatrix(n, n),
        of(n, (i, j) -> i == j && i < cut ? 1 : 0),
        of(n, (i, j) -> i < cut || j < cut ? random.nextGaussian() : 0),
        of(n, (i, j) -> j == i + 1 ? 1 : 0),
        of(n, (i, j) -> i == (j + 1) % n ? 1 : 0),
        of(n, (i, j) -> i == j ? 4 : Math.abs(i - j) == 1 ? 1 : 0),
        thin.mult(thin.transpose()),
        Dense.positiveDefinite(random, n, 1e6),
        shuffle
            .mult(of(n, (i, j) -> i / 3 <= j / 3 ? random.nextGaussian() : 0))
            .mult(shuffle.transpose()));
  }

  /** Block diagonal, with a block from each part. */
  public static <T> SimpleMatrix joined(List<T> parts, Function<T, SimpleMatrix> block) {
    SimpleMatrix all = new SimpleMatrix(0, 0);
    for (T part : parts) {
      all = all.combine(all.getNumRows(), all.getNumCols(), block.apply(part));
    }
    return all;
  }
}
