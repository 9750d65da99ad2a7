package org.lyapunov4j.testing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** The equation as an ordinary linear system: slow, plain, and as exact as is wanted. */
public final class Kronecker {
  private static final MathContext DIGITS = new MathContext(70);

  private Kronecker() {}

  /** The exact figures of docs/methods.md. */
  public record Condition(double separation, double reciprocal) {}

  public static Condition condition(Problem problem, SimpleMatrix c, SimpleMatrix x) {
    boolean discrete = problem.kind().discrete();
    SimpleMatrix a = problem.kind().op(problem.a());
    SimpleMatrix e = problem.kind().op(problem.e());
    SimpleMatrix inverse = operator(problem).invert();
    double total =
        Dense.oneNorm(inverse) * Dense.oneNorm(c)
            + sensitivity(inverse, x.mult(discrete ? a : e)) * Dense.oneNorm(problem.a());
    if (problem.kind().generalized()) {
      total += sensitivity(inverse, x.mult(discrete ? e : a)) * Dense.oneNorm(problem.e());
    }
    return new Condition(1 / Dense.oneNorm(inverse), Math.min(1, Dense.oneNorm(x) / total));
  }

  /** The condition number of the linear system, in the 2-norm. Past 1e16 it only says so. */
  public static double operatorCondition(Problem problem) {
    double[] values = operator(problem).svd(true).getSingularValues();
    return values[0] / values[values.length - 1];
  }

  private static SimpleMatrix operator(Problem problem) {
    SimpleMatrix a = problem.kind().op(problem.a());
    SimpleMatrix e = problem.kind().op(problem.e());
    return (problem.kind().discrete() ? a.kron(a).minus(e.kron(e)) : a.kron(e).plus(e.kron(a)))
        .transpose();
  }

  /** The 1-norm of W -> inverse(W'P + P'W). */
  private static double sensitivity(SimpleMatrix inverse, SimpleMatrix p) {
    int n = p.getNumRows();
    SimpleMatrix map = new SimpleMatrix(n * n, n * n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int k = 0; k < n; k++) {
          map.set(j + k * n, i + j * n, map.get(j + k * n, i + j * n) + p.get(i, k));
          map.set(k + j * n, i + j * n, map.get(k + j * n, i + j * n) + p.get(i, k));
        }
      }
    }
    return Dense.oneNorm(inverse.mult(map));
  }

  /** The solution to 70 digits, rounded. */
  public static SimpleMatrix solve(Problem problem, SimpleMatrix c) {
    return rounded(solve(problem, exact(c), DIGITS));
  }

  /** The same for an operator whose condition takes more digits. */
  public static SimpleMatrix solve(Problem problem, SimpleMatrix c, int digits) {
    return rounded(solve(problem, exact(c), new MathContext(digits)));
  }

  /** The same for C = -op(B)' op(B), formed without rounding. */
  public static SimpleMatrix solveFactored(Problem problem, SimpleMatrix b) {
    return rounded(gramian(problem, b, DIGITS));
  }

  /** The solution of a Sylvester equation to 70 digits, rounded. */
  public static SimpleMatrix solve(TwoSided problem, SimpleMatrix c) {
    int n = c.getNumRows();
    int size = c.getNumElements();
    BigDecimal[][] system = exact(new SimpleMatrix(size, size + 1));
    for (SimpleMatrix[] term : problem.terms()) {
      BigDecimal[][] left = exact(term[0]);
      BigDecimal[][] right = exact(term[1]);
      for (int row = 0; row < size; row++) {
        system[row][size] = new BigDecimal(c.get(row % n, row / n));
        for (int k = 0; k < size; k++) {
          system[row][k] =
              system[row][k].add(left[row % n][k % n].multiply(right[k / n][row / n]), DIGITS);
        }
      }
    }
    double[] x =
        Arrays.stream(eliminate(system, DIGITS)).mapToDouble(BigDecimal::doubleValue).toArray();
    return new SimpleMatrix(n, c.getNumCols(), false, x);
  }

  static BigDecimal[][] gramian(Problem problem, SimpleMatrix b, MathContext digits) {
    BigDecimal[][] rows = exact(problem.kind().op(b));
    BigDecimal[][] c = exact(new SimpleMatrix(problem.order(), problem.order()));
    for (BigDecimal[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        for (int j = 0; j < row.length; j++) {
          c[i][j] = c[i][j].subtract(row[i].multiply(row[j]));
        }
      }
    }
    return solve(problem, c, digits);
  }

  private static BigDecimal[][] solve(Problem problem, BigDecimal[][] c, MathContext digits) {
    int n = problem.order();
    int size = place(n - 1, n - 1) + 1;
    BigDecimal[][] a = exact(problem.kind().op(problem.a()));
    BigDecimal[][] e = exact(problem.kind().op(problem.e()));
    BigDecimal[][] system = new BigDecimal[size][size + 1];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= j; i++) {
        BigDecimal[] row = system[place(i, j)];
        Arrays.fill(row, BigDecimal.ZERO);
        row[size] = c[i][j];
        for (int k = 0; k < n; k++) {
          for (int l = 0; l < n; l++) {
            row[place(k, l)] =
                row[place(k, l)].add(
                    problem.kind().discrete()
                        ? a[k][i].multiply(a[l][j]).subtract(e[k][i].multiply(e[l][j]))
                        : a[k][i].multiply(e[l][j]).add(e[k][i].multiply(a[l][j])),
                    digits);
          }
        }
      }
    }
    BigDecimal[] unknowns = eliminate(system, digits);
    BigDecimal[][] x = new BigDecimal[n][n];
    for (int k = 0; k < n * n; k++) {
      x[k / n][k % n] = unknowns[place(k / n, k % n)];
    }
    return x;
  }

  private static SimpleMatrix rounded(BigDecimal[][] x) {
    return Structured.of(x.length, (i, j) -> x[i][j].doubleValue());
  }

  private static BigDecimal[] eliminate(BigDecimal[][] system, MathContext digits) {
    int size = system.length;
    for (int k = 0; k < size; k++) {
      for (int i = k + 1; i < size; i++) {
        if (system[i][k].abs().compareTo(system[k][k].abs()) > 0) {
          BigDecimal[] kept = system[i];
          system[i] = system[k];
          system[k] = kept;
        }
      }
      for (int i = k + 1; i < size; i++) {
        BigDecimal multiplier = system[i][k].divide(system[k][k], digits);
        for (int j = k + 1; j <= size && multiplier.signum() != 0; j++) {
          system[i][j] = system[i][j].subtract(multiplier.multiply(system[k][j]), digits);
        }
      }
    }
    BigDecimal[] unknowns = new BigDecimal[size];
    for (int i = size - 1; i >= 0; i--) {
      BigDecimal sum = system[i][size];
      for (int j = i + 1; j < size; j++) {
        sum = sum.subtract(system[i][j].multiply(unknowns[j]), digits);
      }
      unknowns[i] = sum.divide(system[i][i], digits);
    }
    return unknowns;
  }

  /** The number of an entry of a symmetric matrix. */
  private static int place(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }

  static BigDecimal[][] exact(SimpleMatrix matrix) {
    return Arrays.stream(matrix.toArray2())
        .map(row -> Arrays.stream(row).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new))
        .toArray(BigDecimal[][]::new);
  }
}
