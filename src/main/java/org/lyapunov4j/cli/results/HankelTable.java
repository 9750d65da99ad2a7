package org.lyapunov4j.cli.results;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.IntFunction;
import org.lyapunov4j.cli.plots.LogPlot;

/**
 * The table from which a person chooses an order: each Hankel singular value, with the error bound
 * of the truncation that ends there.
 */
final class HankelTable {
  /**
   * The table ends where the bound is this small beside the largest value, and so beside the peak
   * gain.
   */
  private static final double NEGLIGIBLE = 1e-6;

  /** Past so many rows it skips some, so that it has at most twice as many. */
  private static final int DENSE_ROWS = 30;

  private HankelTable() {}

  /** The orders count the unstable states, as those of {@code reduce} do. */
  static void print(
      PrintWriter out, double[] values, int unstableOrder, IntFunction<String> remark) {
    double[] bounds = new double[values.length + 1];
    for (int k = values.length - 1; k >= 0; k--) {
      bounds[k] = bounds[k + 1] + 2 * values[k];
    }
    int last = Math.min(1, values.length);
    while (last < values.length && bounds[last] > NEGLIGIBLE * values[0]) {
      last++;
    }
    int step = LogPlot.roundStep(last - DENSE_ROWS, DENSE_ROWS);
    out.printf(Locale.ROOT, "%6s %12s %12s%n", "order", "value", "error bound");
    for (int kept = 1; kept <= last; kept++) {
      int order = kept + unstableOrder;
      if (kept <= DENSE_ROWS || order % step == 0 || kept == last) {
        out.printf(
            Locale.ROOT,
            "%6d %12.4e %12.2e%s%n",
            order,
            values[kept - 1],
            bounds[kept],
            remark.apply(kept - 1));
      }
    }
    if (last < values.length || step > 1) {
      out.printf(Locale.ROOT, "# Use -o FILE or --json for all %d values.%n", values.length);
    }
  }
}
