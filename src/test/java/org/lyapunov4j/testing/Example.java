package org.lyapunov4j.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Engine;
import org.lyapunov4j.NativeRuntime;

/**
 * An equation of the CTLEX or DTLEX benchmarks, from SLICOT's generators.
 *
 * @param b has no rows unless C is given by a factor
 */
public record Example(String name, Problem problem, SimpleMatrix c, SimpleMatrix b) {
  /** The parameters run up to equations that leave no correct digit. */
  public static List<Example> all(boolean discrete) {
    Needs.engine(Engine.REFERENCE);
    List<Example> examples = new ArrayList<>();
    for (int n : new int[] {5, 10}) {
      for (double s : new double[] {1.1, 1.5, 2, 3, 5}) {
        for (double r : new double[] {1.1, 1.5, 2.5, 5, 20}) {
          examples.add(generate(discrete, 1, n, r, s));
        }
        for (double lambda :
            discrete
                ? new double[] {-0.99, -0.9, -0.5, 0, 0.7}
                : new double[] {-2, -0.5, -0.2, -0.05, -0.01}) {
          examples.add(generate(discrete, 2, n, lambda, s));
        }
      }
      for (int t = 0; t <= 50; t += 5) {
        examples.add(generate(discrete, 3, n, t, 0));
      }
    }
    for (int q = 1; q <= 4; q++) {
      for (double t : new double[] {1.01, 1.2, 1.5, 3, 10, 100, 1000}) {
        examples.add(generate(discrete, 4, q, t, 0));
      }
    }
    return examples;
  }

  /** Example 4.number from BB03AD or BB04AD. */
  private static Example generate(
      boolean discrete, int number, int size, double first, double second) {
    int n = number == 4 ? 3 * size : size;
    int[] ld = {n};
    int[] available = new int[8];
    int[] m = new int[1];
    int[] info = new int[1];
    double[][] matrices = new double[6][n * n];
    NativeLibrary.getInstance(NativeRuntime.referenceLibrary().orElseThrow())
        .getFunction(discrete ? "bb04ad_" : "bb03ad_")
        .invokeVoid(
            new Object[] {
              "N",
              new int[] {4, number},
              new double[] {first, second},
              new int[] {size},
              available,
              new int[1],
              m,
              matrices[0],
              ld,
              matrices[1],
              ld,
              matrices[2],
              ld,
              matrices[3],
              ld,
              matrices[4],
              ld,
              matrices[5],
              ld,
              new byte[70],
              new double[2 * n],
              new int[] {2 * n},
              info,
              1L,
              70L
            });
    assertThat(info[0]).isZero();
    SimpleMatrix c = new SimpleMatrix(n, n, false, matrices[2]);
    return new Example(
        "4." + number + "(" + size + ", " + first + ", " + second + ")",
        new Kind(discrete, available[2] != 0, false)
            .problem(
                new SimpleMatrix(n, n, false, matrices[1]),
                new SimpleMatrix(n, n, false, matrices[0])),
        c.plus(c.transpose()).divide(2),
        new SimpleMatrix(n, n, false, matrices[3])
            .extractMatrix(0, available[5] == 0 ? 0 : m[0], 0, n));
  }
}
