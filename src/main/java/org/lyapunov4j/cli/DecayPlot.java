package org.lyapunov4j.cli;

import java.util.Arrays;
import java.util.Locale;

/** Hankel singular values against their index, on a logarithmic scale, as SVG. */
final class DecayPlot {
  private static final int LEFT = 70;
  private static final int RIGHT = 620;
  private static final int TOP = 40;
  private static final int BOTTOM = 350;
  private static final String SOUND = "fill=\"#1f5fa8\"";
  private static final String NOISE = "fill=\"none\" stroke=\"#c8742a\"";

  /** Values further down than this are rounding error, and would squeeze the rest. */
  private static final int MOST_DECADES = 20;

  private final StringBuilder svg = new StringBuilder();
  private final int count;
  private final int highest;
  private final int lowest;

  private DecayPlot(double[] values) {
    double[] logs = Arrays.stream(values).filter(value -> value > 0).map(Math::log10).toArray();
    count = values.length;
    highest = logs.length == 0 ? 0 : (int) Math.floor(logs[0]) + 1;
    lowest =
        logs.length == 0
            ? -1
            : Math.max(highest - MOST_DECADES, (int) Math.floor(logs[logs.length - 1]));
  }

  /** The values are in falling order. One that is no larger than its error is noise. */
  static String svg(double[] values, double[] errors) {
    DecayPlot plot = new DecayPlot(values);
    plot.add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"640\" height=\"400\" viewBox=\"0 0 640"
            + " 400\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">");
    plot.add("<rect width=\"640\" height=\"400\" fill=\"white\"/>");
    plot.drawAxes();
    int shown = 0;
    int noisy = 0;
    for (; shown < values.length && Math.log10(values[shown]) >= plot.lowest; shown++) {
      boolean noise = values[shown] <= errors[shown];
      noisy += noise ? 1 : 0;
      plot.add(
          "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" %s/>",
          plot.x(shown + 1), plot.y(Math.log10(values[shown])), noise ? NOISE : SOUND);
    }
    if (noisy > 0) {
      plot.add("<circle cx=\"400\" cy=\"386\" r=\"2.5\" %s/>", NOISE);
      plot.add(
          "<text x=\"408\" y=\"390\" text-anchor=\"start\">only noise: smaller than its"
              + " error</text>");
    }
    String hidden =
        shown == values.length
            ? ""
            : " (" + (values.length - shown) + " of " + values.length + " lie below the axis)";
    plot.add("<text x=\"345\" y=\"24\" font-size=\"14\">Hankel singular values%s</text>", hidden);
    plot.add("</svg>");
    return plot.svg.toString();
  }

  private void drawAxes() {
    for (int decade = highest; decade >= lowest; decade -= highest - lowest > 10 ? 2 : 1) {
      add("<path d=\"M%d %.1fH%d\" stroke=\"#ddd\"/>", LEFT, y(decade), RIGHT);
      add(
          "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">1e%d</text>",
          LEFT - 6, y(decade) + 4, decade);
    }
    int step = 1;
    for (int k = 0; count > 10 * step; k++) {
      step = k % 3 == 1 ? step * 5 / 2 : step * 2;
    }
    for (int index = step; index <= count; index += step) {
      add("<path d=\"M%.1f %dv5\" stroke=\"black\"/>", x(index), BOTTOM);
      add("<text x=\"%.1f\" y=\"%d\">%d</text>", x(index), BOTTOM + 18, index);
    }
    add("<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"black\"/>", LEFT, TOP, BOTTOM, RIGHT);
    add("<text x=\"345\" y=\"390\">index</text>");
  }

  private double x(int index) {
    return LEFT + (double) (RIGHT - LEFT) * index / (count + 1);
  }

  private double y(double log) {
    return TOP + (BOTTOM - TOP) * (highest - log) / (highest - lowest);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
