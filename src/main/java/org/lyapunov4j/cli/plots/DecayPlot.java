package org.lyapunov4j.cli.plots;

import java.util.Arrays;

/** Hankel singular values against their index, as SVG. */
public final class DecayPlot {
  private static final String RESOLVED = "fill=\"#1f5fa8\"";
  private static final String NOISE = "fill=\"none\" stroke=\"#c8742a\"";

  /** No order is chosen by smaller values, and they would squeeze those by which it is. */
  private static final int MOST_DECADES = 7;

  /** So many reach down to the values that are only noise. */
  private static final int DECADES_TO_NOISE = 20;

  private DecayPlot() {}

  /** The values are in falling order. One that is no larger than its error is noise. */
  public static String svg(double[] values, double[] errors, boolean downToNoise) {
    LogPlot plot = new LogPlot(values, downToNoise ? DECADES_TO_NOISE : MOST_DECADES);
    int count = (int) Arrays.stream(values).filter(plot::shows).count();
    int step = LogPlot.roundStep(count, 10);
    for (int index = step; index <= count; index += step) {
      plot.tick(x(index, count), Integer.toString(index));
    }

    boolean anyNoise = false;
    for (int shown = 0; shown < count; shown++) {
      boolean noise = values[shown] <= errors[shown];
      anyNoise |= noise;
      plot.add(
          "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" %s/>",
          x(shown + 1, count), plot.y(values[shown]), noise ? NOISE : RESOLVED);
    }
    if (anyNoise) {
      plot.add("<circle cx=\"400\" cy=\"386\" r=\"2.5\" %s/>", NOISE);
      plot.label(408, 390, "only noise: smaller than its error");
    }
    String part =
        count == values.length ? "" : " (the largest " + count + " of " + values.length + ")";
    return plot.finish("Hankel singular values" + part, "index", "value");
  }

  private static double x(int index, int count) {
    return LogPlot.LEFT + (double) (LogPlot.RIGHT - LogPlot.LEFT) * index / (count + 1);
  }
}
