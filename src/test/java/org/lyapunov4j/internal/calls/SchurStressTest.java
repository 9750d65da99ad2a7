package org.lyapunov4j.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/**
 * Our QR algorithm against DGEES, which is how the reference reduces. {@code -Dcases=40000} runs
 * that many on each kernel.
 */
final class SchurStressTest {
  private static final double EPS = Math.ulp(1.0);

  /** Around the groups of rows, the switches of method, and the order from which windows grow. */
  private static final int[] LARGE_ORDERS = {
    59, 60, 61, 64, 65, 110, 111, 112, 113, 128, 150, 176, 225
  };

  @ParameterizedTest
  @ValueSource(strings = {"baseline", "avx2", "avx512"})
  @Tag("slow")
  void ourFormsAreAsGoodAsLapacks(String kernel) throws Exception {
    Needs.engine(Engine.REFERENCE);
    ChildJvm.Result result =
        new ChildJvm()
            .environment("LYAPUNOV4J_KERNEL", Needs.kernel(kernel))
            .run(SchurStressTest.class, System.getProperty("cases", "1500"), kernel);
    System.out.print(result.output());
    assertThat(result.status()).isZero();
  }

  @Test
  void aBlockWhoseCornerUnderflowsStaysComplex() {
    Random random = new Random(1);
    for (int k = 0; k < 3000; k++) {
      int n = 3 + k % 6;
      SimpleMatrix a = Nasty.GRADED_BY_SIMILARITY.draw(random, n);
      SchurFactors form =
          SchurFactors.wanted(
              new Block(Dense.columns(a.scale(0x1p-700 / a.elementMaxAbs()).scale(0x1p-300)), n, n),
              null);
      assertThat(SchurCall.on(Engine.FAST, Flags.NONE, form).computeForm().isOk()).isTrue();
      assertStandard(dense(form.s()));
    }
  }

  public static void main(String[] arguments) {
    int cases = Integer.parseInt(arguments[0]);
    Random random = new Random(arguments[1].hashCode());
    Map<Nasty, Integer> fallbacks = new EnumMap<>(Nasty.class);
    List<Comparison> comparisons =
        List.of(new Comparison("backward error"), new Comparison("orthogonality"));
    for (int k = 0; k < cases; k++) {
      Nasty kind = Nasty.values()[k % Nasty.values().length];
      int n = order(k, random);
      SimpleMatrix drawn = kind.draw(random, n);
      SimpleMatrix a = drawn.divide(Math.max(drawn.elementMaxAbs(), Double.MIN_NORMAL));
      double scale = k % 11 < 2 ? Math.scalb(1.0, k % 11 == 0 ? 960 : -900) : 1;
      SchurFactors ours = SchurFactors.wanted(new Block(Dense.columns(a.scale(scale)), n, n), null);
      Status status = SchurCall.on(Engine.FAST, Flags.NONE, ours).computeForm();
      assertThat(status.isOk()).as("%s, case %d", kind, k).isTrue();
      if (status.route() == Bindings.ROUTE_LAPACK_QR) {
        fallbacks.merge(kind, 1, Integer::sum);
      }
      assertStandard(dense(ours.s()));
      SchurFactors theirs = SchurFactors.wanted(new Block(Dense.columns(a), n, n), null);
      if (SchurCall.on(Engine.REFERENCE, Flags.NONE, theirs).computeForm().hasForm()) {
        double[] ourErrors = errors(a, ours, scale);
        double[] theirErrors = errors(a, theirs, 1);
        for (int which = 0; which < 2; which++) {
          comparisons.get(which).add(kind, n, ourErrors[which], theirErrors[which]);
        }
      }
    }
    System.out.println(arguments[1] + ": " + cases + " cases, LAPACK took over in " + fallbacks);
    comparisons.forEach(Comparison::reportAndCheck);
    assertThat(fallbacks.values().stream().mapToInt(count -> count).sum())
        .isLessThanOrEqualTo(cases / 500);
  }

  /** A few are large enough for the Hessenberg reduction by panels, and end around one's edge. */
  private static int order(int k, Random random) {
    if (k % 751 == 750) {
      return 623 + random.nextInt(4);
    }
    return k % 25 == 0
        ? LARGE_ORDERS[random.nextInt(LARGE_ORDERS.length)]
        : 2 + random.nextInt(k % 2 == 0 ? 8 : 40);
  }

  /**
   * The two iterations take different numbers of sweeps on one matrix, so either can be the unlucky
   * one. The limit is on the largest error in each family.
   */
  private static final class Comparison {
    private final String name;
    private final Map<Nasty, double[]> largest = new EnumMap<>(Nasty.class);
    private final int[] twiceTheOther = new int[2];
    private double logRatios;
    private int count;

    Comparison(String name) {
      this.name = name;
    }

    void add(Nasty kind, int n, double ours, double theirs) {
      double usual = 3 * Math.sqrt(n + 10.0) * EPS;
      double[] errors = {Math.max(ours / usual, 1), Math.max(theirs / usual, 1)};
      double[] top = largest.computeIfAbsent(kind, key -> new double[2]);
      for (int side = 0; side < 2; side++) {
        top[side] = Math.max(top[side], errors[side]);
        twiceTheOther[side] += errors[side] > 2 * errors[1 - side] ? 1 : 0;
      }
      logRatios += Math.log((ours + EPS) / (theirs + EPS));
      count++;
    }

    void reportAndCheck() {
      double mean = Math.exp(logRatios / count);
      double worst =
          largest.values().stream().mapToDouble(top -> top[0] / top[1]).max().orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "The %s over DGEES's: mean %.2f, worst family %.2f. Ours is over twice theirs in %d"
              + " cases, and theirs ours in %d.%n",
          name,
          mean,
          worst,
          twiceTheOther[0],
          twiceTheOther[1]);
      assertThat(mean).isLessThan(1.1);
      assertThat(worst).isLessThanOrEqualTo(2);
    }
  }

  private static void assertStandard(SimpleMatrix s) {
    for (int j = 0; j + 1 < s.getNumRows(); j++) {
      if (s.get(j + 1, j) != 0) {
        assertThat(s.get(j, j)).isEqualTo(s.get(j + 1, j + 1));
        assertThat(Math.signum(s.get(j, j + 1))).isEqualTo(-Math.signum(s.get(j + 1, j)));
      }
    }
  }

  /** The backward error, and the departure from orthogonality. */
  private static double[] errors(SimpleMatrix a, SchurFactors form, double scale) {
    SimpleMatrix q = dense(form.q());
    return new double[] {
      Dense.gap(q.mult(dense(form.s()).divide(scale)).mult(q.transpose()), a),
      Dense.gap(q.transpose().mult(q), Dense.identity(a.getNumRows()))
    };
  }

  private static SimpleMatrix dense(Block block) {
    return new SimpleMatrix(block.rows(), block.columns(), false, block.data());
  }
}
