package org.lyapunov4j.cli;

/** Hankel singular values against their index, as SVG. */
final class DecayPlot {
  private static final String SOUND = "fill=\"#1f5fa8\"";
  private static final String NOISE = "fill=\"none\" stroke=\"#c8742a\"";

  /** Values further down than this are rounding error, and would squeeze the rest. */
  private static final int MOST_DECADES = 20;

  private DecayPlot() {}

  /** The values are in falling order. One that is no larger than its error is noise. */
  static String svg(double[] values, double[] errors) {
    LogPlot plot = new LogPlot(values, MOST_DECADES);
    int count = values.length;
    int step = 1;
    for (int k = 0; count > 10 * step; k++) {
      step = k % 3 == 1 ? step * 5 / 2 : step * 2;
    }
    for (int index = step; index <= count; index += step) {
      plot.tick(x(index, count), Integer.toString(index));
    }
    int shown = 0;
    boolean anyNoise = false;
    for (; shown < count && plot.shows(values[shown]); shown++) {
      boolean noise = values[shown] <= errors[shown];
      anyNoise |= noise;
      plot.add(
          "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" %s/>",
          x(shown + 1, count), plot.y(values[shown]), noise ? NOISE : SOUND);
    }
    if (anyNoise) {
      plot.add("<circle cx=\"400\" cy=\"386\" r=\"2.5\" %s/>", NOISE);
      plot.add(
          "<text x=\"408\" y=\"390\" text-anchor=\"start\">only noise: smaller than its"
              + " error</text>");
    }
    String hidden =
        shown == count ? "" : " (" + (count - shown) + " of " + count + " lie below the axis)";
    return plot.finish("Hankel singular values" + hidden, "index");
  }

  private static double x(int index, int count) {
    return LogPlot.LEFT + (double) (LogPlot.RIGHT - LogPlot.LEFT) * index / (count + 1);
  }
}
