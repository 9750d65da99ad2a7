package org.lyapunov4j.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Speed-up against order, on logarithmic axes. */
final class SpeedupChart {
  private static final List<String> SERIES = List.of("SG03BD:N", "SG03BD:F", "SB03QD:F");
  private static final List<String> COLOURS = List.of("#1f5fa8", "#c8581b", "#2a8446");

  private SpeedupChart() {}

  static String svg(Map<Case, Double> ratios) {
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 360' width='640' height='360'"
                + " font-family='sans-serif' font-size='12'>\n"
                + "<rect width='640' height='360' fill='white'/>\n"
                + "<text x='60' y='18' font-size='14'>Reference time over default engine's"
                + " time</text>\n"
                + "<text x='320' y='352'>order n</text>\n");
    for (int ratio : new int[] {1, 2, 5, 10, 20, 50}) {
      svg.append(
          format(
              "<path d='M60 %.1fH620' stroke='#ccc'/><text x='52' y='%.1f'"
                  + " text-anchor='end'>%dx</text>%n",
              y(ratio), y(ratio) + 4, ratio));
    }
    for (int n : new int[] {4, 10, 32, 200, 1000, 2000}) {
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
      svg.append(
          format(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>%n",
              points, COLOURS.get(k)));
      svg.append(
          format(
              "<text x='80' y='%d' fill='%s'>%s</text>%n",
              54 + 16 * k, COLOURS.get(k), series.replace(":", ", FACT = ")));
    }
    return svg + "</svg>\n";
  }

  private static double x(int n) {
    return 80 + 520 * Math.log(n / 4.0) / Math.log(500);
  }

  private static double y(double ratio) {
    return 305 - 270 * Math.log(ratio) / Math.log(50);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
