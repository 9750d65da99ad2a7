package org.lyapunov4j.cli.plots;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;

/** The gains of a full and a reduced system, their difference and its bound, as SVG. */
public final class ResponsePlot {
  private static final int MOST_DECADES = 14;

  private static final String MARK =
      "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4.5\" fill=\"none\" stroke=\"black\""
          + " stroke-width=\"1.5\"/>";

  private ResponsePlot() {}

  public static String svg(StateSpace full, Truncation truncation, boolean withPeak) {
    double peak = withPeak ? truncation.peakErrorFrequency() : 0;
    double[] grid =
        DoubleStream.concat(
                Arrays.stream(Responses.grid(full)),
                DoubleStream.of(peak).filter(w -> w > 0 && Double.isFinite(w)))
            .sorted()
            .toArray();
    FrequencyResponse exact = full.frequencyResponse(grid);
    FrequencyResponse reduced = truncation.system().frequencyResponse(grid);
    double[] bound = new double[grid.length];
    Arrays.fill(bound, truncation.errorBound());
    List<double[]> curves =
        List.of(
            Responses.gains(exact, null, grid.length),
            Responses.gains(reduced, null, grid.length),
            Responses.gains(exact, reduced, grid.length),
            bound);
    List<String> names = List.of("full", "reduced", "error", "bound");
    List<String> styles =
        List.of(
            "stroke=\"#9db8d9\" stroke-width=\"4\"",
            "stroke=\"#123c70\"",
            "stroke=\"#c8581b\"",
            "stroke=\"#c8581b\" stroke-dasharray=\"6 4\"");

    LogPlot plot =
        new LogPlot(curves.stream().flatMapToDouble(Arrays::stream).toArray(), MOST_DECADES);
    double first = Math.log10(grid[0]);
    double width = (LogPlot.RIGHT - LogPlot.LEFT) / (Math.log10(grid[grid.length - 1]) - first);
    for (int decade = (int) Math.ceil(first);
        decade <= Math.log10(grid[grid.length - 1]);
        decade++) {
      plot.tick(LogPlot.LEFT + width * (decade - first), "1e" + decade);
    }
    if (full.isDiscrete()) {
      double x = LogPlot.LEFT + width * (Math.log10(Math.PI / full.sampleTime()) - first);
      if (x < LogPlot.RIGHT + 1) {
        plot.add(
            "<path d=\"M%.1f %dV%d\" stroke=\"black\" stroke-dasharray=\"2 3\"/>",
            x, LogPlot.TOP, LogPlot.BOTTOM);
        plot.add(
            "<text transform=\"translate(%.1f %d) rotate(-90)\">Nyquist frequency, %.4g</text>",
            x + 14, (LogPlot.TOP + LogPlot.BOTTOM) / 2, Math.PI / full.sampleTime());
      }
    }
    for (int k = 0; k < curves.size(); k++) {
      double[] curve = curves.get(k);
      String points =
          IntStream.range(0, grid.length)
              .mapToObj(
                  i ->
                      String.format(
                          Locale.ROOT,
                          "%.1f,%.1f",
                          LogPlot.LEFT + width * (Math.log10(grid[i]) - first),
                          plot.y(curve[i])))
              .collect(Collectors.joining(" "));
      plot.add(
          "<polyline points=\"%s\" fill=\"none\" stroke-linejoin=\"round\" %s/>",
          points, styles.get(k));
      plot.add("<path d=\"M%d 30h24\" %s/>", LogPlot.LEFT + 100 * k, styles.get(k));
      plot.add(
          "<text x=\"%d\" y=\"34\" text-anchor=\"start\">%s</text>",
          LogPlot.LEFT + 30 + 100 * k, names.get(k));
    }
    if (withPeak) {
      // A peak at zero or at infinity is marked at that end of the axis.
      double x =
          Math.max(
              LogPlot.LEFT,
              Math.min(LogPlot.RIGHT, LogPlot.LEFT + width * (Math.log10(peak) - first)));
      plot.add(MARK, x, plot.y(truncation.peakError()));
      plot.add(MARK, 470.0, 30.0);
      plot.add(
          "<text x=\"480\" y=\"34\" text-anchor=\"start\">peak error %.2e</text>",
          truncation.peakError());
    }
    return plot.finish(
        "Reduction from order " + full.a().rows() + " to " + truncation.order(),
        "frequency, in radians per unit of time",
        "gain (largest singular value)");
  }
}
