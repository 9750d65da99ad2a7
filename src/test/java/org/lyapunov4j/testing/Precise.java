package org.lyapunov4j.testing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.BiFunction;
import org.ejml.simple.SimpleMatrix;

/** A small matrix in 160 digits. */
public record Precise(int rows, int columns, BigDecimal[] entries) {
  public static final MathContext DIGITS = new MathContext(160);

  public static Precise of(int rows, int columns, BiFunction<Integer, Integer, BigDecimal> entry) {
    BigDecimal[] entries = new BigDecimal[rows * columns];
    for (int k = 0; k < entries.length; k++) {
      entries[k] = entry.apply(k / columns, k % columns);
    }
    return new Precise(rows, columns, entries);
  }

  public static Precise of(SimpleMatrix matrix) {
    return of(matrix.getNumRows(), matrix.getNumCols(), (i, j) -> new BigDecimal(matrix.get(i, j)));
  }

  public static Precise identity(int n) {
    return of(n, n, (i, j) -> i.equals(j) ? BigDecimal.ONE : BigDecimal.ZERO);
  }

  public BigDecimal get(int row, int column) {
    return entries[row * columns + column];
  }

  public SimpleMatrix rounded() {
    SimpleMatrix matrix = new SimpleMatrix(rows, columns);
    for (int k = 0; k < entries.length; k++) {
      matrix.set(k, entries[k].round(MathContext.DECIMAL128).doubleValue());
    }
    return matrix;
  }

  public Precise transposed() {
    return of(columns, rows, (i, j) -> get(j, i));
  }

  public Precise plus(double weight, Precise other) {
    BigDecimal factor = new BigDecimal(weight);
    return of(rows, columns, (i, j) -> get(i, j).add(factor.multiply(other.get(i, j)), DIGITS));
  }

  public Precise times(double factor) {
    BigDecimal exact = new BigDecimal(factor);
    return of(rows, columns, (i, j) -> get(i, j).multiply(exact, DIGITS));
  }

  public Precise times(Precise other) {
    Precise exact = timesExactly(other);
    return of(rows, other.columns, (i, j) -> exact.get(i, j).round(DIGITS));
  }

  public Precise timesExactly(Precise other) {
    return of(
        rows,
        other.columns,
        (i, j) -> {
          BigDecimal sum = BigDecimal.ZERO;
          for (int k = 0; k < columns; k++) {
            sum = sum.add(get(i, k).multiply(other.get(k, j)));
          }
          return sum.signum() == 0 ? BigDecimal.ZERO : sum;
        });
  }

  public BigDecimal trace() {
    BigDecimal sum = BigDecimal.ZERO;
    for (int k = 0; k < rows; k++) {
      sum = sum.add(get(k, k));
    }
    return sum;
  }

  /** {@code this \ right}. An exactly singular matrix gives an ArithmeticException. */
  public Precise solve(Precise right) {
    int width = rows + right.columns;
    BigDecimal[][] m = new BigDecimal[rows][width];
    for (int k = 0; k < rows * width; k++) {
      int i = k / width;
      int j = k % width;
      m[i][j] = j < rows ? get(i, j) : right.get(i, j - rows);
    }
    for (int k = 0; k < rows; k++) {
      for (int i = k + 1; i < rows; i++) {
        if (m[i][k].abs().compareTo(m[k][k].abs()) > 0) {
          BigDecimal[] larger = m[i];
          m[i] = m[k];
          m[k] = larger;
        }
      }
      for (int i = k + 1; i < rows; i++) {
        eliminate(m[i], m[k], k);
      }
    }
    for (int k = rows - 1; k > 0; k--) {
      for (int i = 0; i < k; i++) {
        eliminate(m[i], m[k], k);
      }
    }
    return of(rows, right.columns, (i, j) -> m[i][rows + j].divide(m[i][i], DIGITS));
  }

  private static void eliminate(BigDecimal[] row, BigDecimal[] pivotRow, int column) {
    if (row[column].signum() != 0) {
      BigDecimal multiplier = row[column].divide(pivotRow[column], DIGITS);
      row[column] = BigDecimal.ZERO;
      for (int j = column + 1; j < row.length; j++) {
        if (pivotRow[j].signum() != 0) {
          row[j] = row[j].subtract(multiplier.multiply(pivotRow[j])).round(DIGITS);
        }
      }
    }
  }

  /** The X of {@code A X F + E X B = C}, from its Kronecker form. */
  public static Precise sylvester(Precise a, Precise f, Precise e, Precise b, Precise c) {
    int m = c.columns;
    int size = c.entries.length;
    Precise operator =
        of(
            size,
            size,
            (p, q) ->
                a.get(p / m, q / m)
                    .multiply(f.get(q % m, p % m))
                    .add(e.get(p / m, q / m).multiply(b.get(q % m, p % m)), DIGITS));
    return new Precise(c.rows, m, operator.solve(new Precise(size, 1, c.entries)).entries);
  }

  /** The symmetric X of {@code A X + X A' + C = 0}, or of {@code A X A' - X + C = 0}. */
  public static Precise lyapunov(Precise a, Precise c, boolean discrete) {
    int n = a.rows;
    int size = n * (n + 1) / 2;
    BigDecimal[] operator = of(size, size, (p, q) -> BigDecimal.ZERO).entries;
    BigDecimal[] right = new BigDecimal[size];
    for (int p = 0; p < n * n; p++) {
      int i = p / n;
      int j = p % n;
      for (int q = 0; j <= i && q < n * n; q++) {
        int k = q / n;
        int l = q % n;
        BigDecimal term =
            discrete
                ? a.get(i, k)
                    .multiply(a.get(j, l))
                    .subtract(p == q ? BigDecimal.ONE : BigDecimal.ZERO)
                : (l == j ? a.get(i, k) : BigDecimal.ZERO)
                    .add(k == i ? a.get(j, l) : BigDecimal.ZERO);
        int at = packed(i, j) * size + packed(k, l);
        operator[at] = operator[at].add(term, DIGITS);
      }
      right[packed(i, j)] = c.get(i, j).negate();
    }
    Precise x = new Precise(size, size, operator).solve(new Precise(size, 1, right));
    return of(n, n, (i, j) -> x.get(packed(i, j), 0));
  }

  private static int packed(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }

  /** By squaring the Taylor series of a small multiple. */
  public Precise exponential() {
    int squarings = Math.max(0, Math.getExponent(rounded().normF())) + 20;
    Precise small = times(Math.scalb(1.0, -squarings));
    Precise sum = identity(rows);
    for (int k = 8; k > 0; k--) {
      BigDecimal divisor = BigDecimal.valueOf(k);
      Precise product = small.times(sum);
      sum =
          identity(rows)
              .plus(1, of(rows, rows, (i, j) -> product.get(i, j).divide(divisor, DIGITS)));
    }
    for (int k = 0; k < squarings; k++) {
      sum = sum.times(sum).flushed();
    }
    return sum;
  }

  /** Keeps the exponents of a fast decay from growing without end. */
  Precise flushed() {
    return of(
        rows,
        columns,
        (i, j) -> get(i, j).precision() - get(i, j).scale() < -2000 ? BigDecimal.ZERO : get(i, j));
  }
}
