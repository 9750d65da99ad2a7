package org.lyapunov4j.bench;

import java.util.Locale;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.reliability.Resident;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;

/**
 * The time and the peak memory of one generalized {@code factor} call, from the Schur reduction on,
 * by order.
 */
public final class Growth {
  private Growth() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 2) {
      measure(Integer.parseInt(arguments[0]), arguments[1].equals("QZ"));
      return;
    }
    System.out.println(
        "| Order | Route | Seconds | ns / n^3 | Added peak, doubles / n^2 |\n"
            + "|--:|---|--:|--:|--:|");
    for (String row :
        new String[] {
          "400 shortcut", "1000 shortcut", "2000 shortcut", "4000 shortcut", "2000 QZ"
        }) {
      System.out.print(ChildJvm.withoutCollector().run(Growth.class, row.split(" ")).output());
    }
  }

  private static void measure(int n, boolean qz) throws Exception {
    Random random = new Random(1);
    Matrix b = Dense.matrix(Dense.gaussian(random, 4, n));
    equation(random, 100, qz).factor(Matrix.identity(100));
    Lyapunov equation = equation(random, n, qz);
    long start = System.nanoTime();
    long peak = Resident.peakAddedBy(() -> equation.factor(b));
    double nanos = System.nanoTime() - start;
    System.out.printf(
        Locale.ROOT,
        "| %d | %s | %.2f | %.2f | %.1f |%n",
        n,
        qz ? "QZ" : "shortcut",
        nanos / 1e9,
        nanos / Math.pow(n, 3),
        peak / (8.0 * n * n));
  }

  private static Lyapunov equation(Random random, int n, boolean qz) {
    SimpleMatrix a = Dense.disc(random, n).minus(Dense.identity(n).scale(2));
    SimpleMatrix e = Dense.identity(n).plus(0.3, Dense.disc(random, n));
    if (qz) {
      SimpleMatrix basis = Dense.positiveDefinite(random, n, 1e4);
      a = a.mult(basis);
      e = e.mult(basis);
    }
    return Lyapunov.continuous(Dense.matrix(a), Dense.matrix(e));
  }
}
