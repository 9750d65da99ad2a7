package org.lyapunov4j.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Speed-up against order, on logarithmic axes. */
final class SpeedupChart {
  private static final List<String> SERIES = List.of("Gramian", "SG03BD:N", "SB03MD:N", "SB03QD:F");
  private static final List<String> LABELS =
      List.of(
          "Gramian factors of real models",
          "Cholesky factor, random A and E (SG03BD)",
          "Standard solve, random A (SB03MD)",
          "Condition and error bound (SB03QD)");
  private static final List<String> COLOURS = List.of("#222222", "#1f5fa8", "#c8581b", "#2a8446");

  private SpeedupChart() {}

  static String svg(Map<Case, Double> ratios) {
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 360' width='640' height='360'"
                + " font-family='sans-serif' font-size='12'>\n"
                + "<rect width='640' height='360' fill='white'/>\n"
                + "<text x='60' y='18' font-size='14'>Times as fast as SLICOT 5.0</text>\n"
                + "<text x='320' y='352'>order n</text>\n");
    for (int ratio : new int[] {1, 2, 5, 10, 20, 50}) {
      svg.append(
          format(
              "<path d='M60 %.1fH620' stroke='#ccc'/><text x='52' y='%.1f'"
                  + " text-anchor='end'>%dx</text>%n",
              y(ratio), y(ratio) + 4, ratio));
    }
    for (int n : new int[] {10, 32, 100, 200, 500, 1000, 2000}) {
      svg.append(format("<text x='%.1f' y='332' text-anchor='middle'>%d</text>%n", x(n), n));
    }
    for (int k = 0; k < SERIES.size(); k++) {
      String series = SERIES.get(k);
      StringBuilder points = new StringBuilder();
      for (Case spec :
          ratios.keySet().stream()
              .filter(each -> each.toString().startsWith(series + ":"))
              .sorted(Comparator.comparingInt(Case::n))
              .toList()) {
        points.append(format("%.1f,%.1f ", x(spec.n()), y(ratios.get(spec))));
        svg.append(
            format(
                "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>%n",
                x(spec.n()), y(ratios.get(spec)), COLOURS.get(k)));
      }
      // The models are unrelated, so no line joins them.
      if (k > 0) {
        svg.append(
            format(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>%n",
                points, COLOURS.get(k)));
      }
      svg.append(
          format(
              "<text x='80' y='%d' fill='%s'>%s</text>%n",
              54 + 16 * k, COLOURS.get(k), LABELS.get(k)));
    }
    return svg + "</svg>\n";
  }

  private static double x(int n) {
    return 80 + 520 * Math.log(n / 10.0) / Math.log(200);
  }

  private static double y(double ratio) {
    return 305 - 270 * Math.log(ratio) / Math.log(60);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
