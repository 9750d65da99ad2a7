package consumer;

import java.util.Locale;
import java.util.StringJoiner;
import org.lyapunov4j.Engine;
import org.lyapunov4j.slicot.Dico;
import org.lyapunov4j.slicot.Fact;
import org.lyapunov4j.slicot.Slicot;
import org.lyapunov4j.slicot.Trans;

/** Solves the example in the documentation of SG03BD. */
public final class Example {
  private Example() {}

  /** Prints the upper triangle of the factor, by rows. */
  public static void main(String[] arguments) {
    double[] a = {-1, 0, -4, 3, 5, 4, -4, -2, 1};
    double[] e = {2, 2, 4, 1, 0, 5, 3, 1, 1};
    double[] b = {2, 0, 0, -1, 0, 0, 7, 0, 0};
    double scale =
        Slicot.using(Engine.FAST)
            .sg03bd(
                Dico.CONTINUOUS,
                Fact.NOT_FACTORED,
                Trans.NO_TRANSPOSE,
                3,
                1,
                a,
                3,
                e,
                3,
                new double[9],
                3,
                new double[9],
                3,
                b,
                3,
                new double[3],
                new double[3],
                new double[3])
            .scale();
    StringJoiner entries = new StringJoiner(" ");
    for (int row = 0; row < 3; row++) {
      for (int column = row; column < 3; column++) {
        entries.add(String.format(Locale.ROOT, "%.4f", b[row + 3 * column] / scale));
      }
    }
    System.out.println(entries);
  }
}
