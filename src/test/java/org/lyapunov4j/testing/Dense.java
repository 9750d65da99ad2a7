package org.lyapunov4j.testing;

import java.util.Arrays;
import java.util.Random;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;

/** Matrix arithmetic for the tests, on EJML, so that the judge shares no code with the judged. */
public final class Dense {
  private Dense() {}

  public static SimpleMatrix of(Matrix matrix) {
    return new SimpleMatrix(matrix.rows(), matrix.columns(), false, matrix.toColumnMajor());
  }

  public static Matrix matrix(SimpleMatrix dense) {
    return Matrix.ofColumnMajor(dense.getNumRows(), dense.getNumCols(), columns(dense));
  }

  public static Block block(SimpleMatrix dense) {
    return new Block(columns(dense), dense.getNumRows(), dense.getNumCols());
  }

  public static Block block(Matrix matrix) {
    return new Block(matrix.toColumnMajor(), matrix.rows(), matrix.columns());
  }

  /** Rows written as "1 2; 3 4". */
  public static Matrix matrix(String rows) {
    return Matrix.ofRows(
        Arrays.stream(rows.split(";"))
            .map(
                row ->
                    Arrays.stream(row.trim().split(" +"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toArray(double[][]::new));
  }

  public static double[] columns(SimpleMatrix dense) {
    return Arrays.copyOf(dense.transpose().getDDRM().data, dense.getNumElements());
  }

  public static SimpleMatrix gaussian(Random random, int rows, int columns) {
    SimpleMatrix dense = new SimpleMatrix(rows, columns);
    for (int k = 0; k < rows * columns; k++) {
      dense.set(k, random.nextGaussian());
    }
    return dense;
  }

  /** Entries of variance 1/n, so that the eigenvalues fill the unit disc. */
  public static SimpleMatrix disc(Random random, int n) {
    return gaussian(random, n, n).divide(Math.sqrt(n));
  }

  public static SimpleMatrix symmetric(Random random, int n) {
    SimpleMatrix half = gaussian(random, n, n);
    return half.plus(half.transpose());
  }

  public static SimpleMatrix orthogonal(Random random, int n) {
    var qr = DecompositionFactory_DDRM.qr(n, n);
    qr.decompose(gaussian(random, n, n).getDDRM());
    return SimpleMatrix.wrap(qr.getQ(null, false));
  }

  /** A diagonal that falls geometrically from 1 to 1 / condition. */
  public static SimpleMatrix graded(int n, double condition) {
    SimpleMatrix diagonal = new SimpleMatrix(n, n);
    for (int j = 0; j < n; j++) {
      diagonal.set(j, j, Math.pow(condition, -j / Math.max(1.0, n - 1)));
    }
    return diagonal;
  }

  public static SimpleMatrix positiveDefinite(Random random, int n, double condition) {
    SimpleMatrix q = orthogonal(random, n);
    SimpleMatrix product = q.mult(graded(n, condition)).mult(q.transpose());
    return product.plus(product.transpose()).divide(2);
  }

  public static SimpleMatrix identity(int n) {
    return SimpleMatrix.identity(n);
  }

  /** The Frobenius norm of the difference, relative to that of the second matrix. */
  public static double gap(SimpleMatrix actual, SimpleMatrix expected) {
    double difference = actual.minus(expected).normF();
    return difference == 0 ? 0 : difference / expected.normF();
  }

  public static double gap(Matrix actual, Matrix expected) {
    return gap(of(actual), of(expected));
  }

  /**
   * The largest error, with each entry taken against {@code sqrt(X_ii X_jj)}. No units alter it.
   */
  public static double errorInOwnUnits(SimpleMatrix actual, SimpleMatrix exact) {
    return Structured.of(
            exact.getNumRows(),
            (i, j) ->
                actual.get(i, j) == exact.get(i, j)
                    ? 0
                    : (actual.get(i, j) - exact.get(i, j))
                        / (Math.sqrt(Math.abs(exact.get(i, i)))
                            * Math.sqrt(Math.abs(exact.get(j, j)))))
        .elementMaxAbs();
  }

  /** The largest error, relative to the largest entry. */
  public static double error(Matrix actual, SimpleMatrix exact) {
    return of(actual).minus(exact).elementMaxAbs() / exact.elementMaxAbs();
  }

  public static double oneNorm(SimpleMatrix dense) {
    return NormOps_DDRM.inducedP1(dense.getDDRM());
  }
}
