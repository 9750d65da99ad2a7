package org.lyapunov4j.cli.plots;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/** An SVG drawing with a logarithmic vertical axis. */
public final class LogPlot {
  static final int LEFT = 70;
  static final int RIGHT = 620;
  static final int TOP = 40;
  static final int BOTTOM = 350;

  private final StringBuilder svg = new StringBuilder();
  private final int highest;
  private final int lowest;

  /** The axis spans the positive, finite values, but no more than so many decades. */
  LogPlot(double[] values, int mostDecades) {
    DoubleSummaryStatistics logs =
        Arrays.stream(values).map(Math::log10).filter(Double::isFinite).summaryStatistics();
    highest = logs.getCount() == 0 ? 0 : (int) Math.floor(logs.getMax()) + 1;
    lowest =
        logs.getCount() == 0
            ? -1
            : Math.max(highest - mostDecades, (int) Math.floor(logs.getMin()));
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"640\" height=\"400\" viewBox=\"0 0 640"
            + " 400\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">");
    add("<rect width=\"640\" height=\"400\" fill=\"white\"/>");
    for (int decade = highest; decade >= lowest; decade -= highest - lowest > 10 ? 2 : 1) {
      double y = y(Math.pow(10, decade));
      add("<path d=\"M%d %.1fH%d\" stroke=\"#ddd\"/>", LEFT, y, RIGHT);
      add("<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">1e%d</text>", LEFT - 6, y + 4, decade);
    }
    add("<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"black\"/>", LEFT, TOP, BOTTOM, RIGHT);
  }

  /** The first of 1, 2, 5, 10, 20 and so on that covers a length in so many steps. */
  public static int roundStep(int length, int steps) {
    int step = 1;
    for (int k = 0; length > steps * step; k++) {
      step = k % 3 == 1 ? step * 5 / 2 : step * 2;
    }
    return step;
  }

  boolean shows(double value) {
    return Math.log10(value) >= lowest;
  }

  /** A value beyond the axis is put at its end. */
  double y(double value) {
    double log =
        Double.isNaN(value) ? highest : Math.max(lowest, Math.min(highest, Math.log10(value)));
    return TOP + (BOTTOM - TOP) * (highest - log) / (highest - lowest);
  }

  /** Text that starts at a place. */
  void label(int x, int y, String text) {
    add("<text x=\"%d\" y=\"%d\" text-anchor=\"start\">%s</text>", x, y, text);
  }

  void tick(double x, String label) {
    add("<path d=\"M%.1f %dV%d\" stroke=\"#ddd\"/>", x, TOP, BOTTOM);
    add("<path d=\"M%.1f %dv5\" stroke=\"black\"/>", x, BOTTOM);
    add("<text x=\"%.1f\" y=\"%d\">%s</text>", x, BOTTOM + 18, label);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  String finish(String title, String axis, String verticalAxis) {
    add(
        "<text transform=\"translate(18 %d) rotate(-90)\">%s</text>",
        (TOP + BOTTOM) / 2, verticalAxis);
    add("<text x=\"345\" y=\"390\">%s</text>", axis);
    add("<text x=\"345\" y=\"18\" font-size=\"14\">%s</text>", title);
    add("</svg>");
    return svg.toString();
  }
}
