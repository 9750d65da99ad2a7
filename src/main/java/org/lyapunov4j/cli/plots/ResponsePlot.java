package org.lyapunov4j.cli.plots;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.data.Band;

/** The gains of a full and a reduced system, their difference and its bound, as SVG. */
public final class ResponsePlot {
  private static final int MOST_DECADES = 14;

  private static final String MARK =
      "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4.5\" fill=\"none\" stroke=\"black\""
          + " stroke-width=\"1.5\"/>";

  private ResponsePlot() {}

  public static String svg(
      StateSpace full, int order, Truncation truncation, Band band, boolean withPeak) {
    double peak = withPeak ? truncation.peakErrorFrequency() : 0;
    double[] grid =
        DoubleStream.concat(
                Arrays.stream(Responses.grid(full)),
                DoubleStream.concat(DoubleStream.of(peak), band.spread(100))
                    .filter(w -> w > 0 && Double.isFinite(w)))
            .sorted()
            .toArray();
    FrequencyResponse exact = full.frequencyResponse(grid);
    FrequencyResponse reduced = truncation.system().frequencyResponse(grid);
    double[] bound = new double[grid.length];
    Arrays.fill(bound, truncation.errorBound());
    List<double[]> curves =
        List.of(
            Responses.gains(grid.length, exact::real, exact::imaginary),
            Responses.gains(grid.length, reduced::real, reduced::imaginary),
            Responses.gains(
                grid.length,
                k -> exact.real(k).minus(reduced.real(k)),
                k -> exact.imaginary(k).minus(reduced.imaginary(k))),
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
    double last = Math.log10(grid[grid.length - 1]);
    DoubleUnaryOperator place =
        log -> LogPlot.LEFT + (LogPlot.RIGHT - LogPlot.LEFT) / (last - first) * (log - first);
    for (int decade = (int) Math.ceil(first); decade <= last; decade++) {
      plot.tick(place.applyAsDouble(decade), "1e" + decade);
    }
    if (!band.equals(Band.ALL)) {
      double left = Math.max(LogPlot.LEFT, place.applyAsDouble(Math.log10(band.low())));
      double right = Math.min(LogPlot.RIGHT, place.applyAsDouble(Math.log10(band.high())));
      plot.add(
          "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"#e3b505\""
              + " opacity=\"0.2\"/>",
          left, LogPlot.TOP, right - left, LogPlot.BOTTOM - LogPlot.TOP);
      plot.add("<text x=\"%.1f\" y=\"%d\">band</text>", (left + right) / 2, LogPlot.TOP + 14);
    }
    if (full.isDiscrete()) {
      double x = place.applyAsDouble(Math.log10(Math.PI / full.sampleTime()));
      if (x < LogPlot.RIGHT + 1) {
        plot.add(
            "<path d=\"M%.1f %dV%d\" stroke=\"black\" stroke-dasharray=\"2 3\"/>",
            x, LogPlot.TOP, LogPlot.BOTTOM);
        plot.add(
            "<text transform=\"translate(%.1f %d) rotate(-90)\">Nyquist frequency, %.4g</text>",
            x + 14, (LogPlot.TOP + LogPlot.BOTTOM) / 2, Math.PI / full.sampleTime());
      }
    }
    boolean hasBound = Double.isFinite(truncation.errorBound());
    for (int k = 0; k < curves.size() - (hasBound ? 0 : 1); k++) {
      StringJoiner points = new StringJoiner(" ");
      for (int i = 0; i < grid.length; i++) {
        double x = place.applyAsDouble(Math.log10(grid[i]));
        points.add(String.format(Locale.ROOT, "%.1f,%.1f", x, plot.y(curves.get(k)[i])));
      }
      plot.add(
          "<polyline points=\"%s\" fill=\"none\" stroke-linejoin=\"round\" %s/>",
          points, styles.get(k));
      plot.add("<path d=\"M%d 30h24\" %s/>", LogPlot.LEFT + 100 * k, styles.get(k));
      plot.label(LogPlot.LEFT + 30 + 100 * k, 34, names.get(k));
    }
    if (withPeak && !hasBound && band.equals(Band.ALL)) {
      // The error with the weights is on none of the curves.
      plot.label(
          400, 34, String.format(Locale.ROOT, "weighted peak error %.2e", truncation.peakError()));
    } else if (withPeak) {
      // A peak at zero or at infinity is marked at that end of the axis.
      double x = Math.max(LogPlot.LEFT, place.applyAsDouble(Math.log10(peak)));
      plot.add(MARK, Math.min(LogPlot.RIGHT, x), plot.y(truncation.peakError()));
      plot.add(MARK, 470.0, 30.0);
      plot.label(480, 34, String.format(Locale.ROOT, "peak error %.2e", truncation.peakError()));
    }
    return plot.finish(
        "Reduction from order " + order + " to " + truncation.order(),
        "frequency, in radians per unit of time",
        "gain (largest singular value)");
  }
}
