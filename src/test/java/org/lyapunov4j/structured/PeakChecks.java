package org.lyapunov4j.structured;

import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.FrequencyResponse;
import org.lyapunov4j.PeakGain;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Transfer;

/**
 * The peak gain of a system without marginal poles is reached at its frequency, and exceeded
 * nowhere on a fine grid.
 */
record PeakChecks(Case on, StateSpace system, Model model, List<Complex> poles) {
  void run() {
    PeakGain peak = system.peakGain();
    double[] grid = grid(peak.frequency());
    FrequencyResponse response = system.frequencyResponse(grid);
    double rival =
        grid[
            IntStream.range(0, grid.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> Transfer.norm(Transfer.of(response, k))))
                .orElseThrow()];
    double atPeak = gain(model, peak.frequency());
    double atRival = gain(model, rival);
    // A system that is zero has no size of its own.
    double size = atRival > 1e-60 ? atRival : 1;
    on.judge(
        "peak gain",
        Math.min(1, Math.max(Math.abs(peak.value() - atPeak), atRival - peak.value()) / size),
        Case.TOLERANCE_OF_DERIVED,
        () -> Math.abs(gain(model.withOtherLastBits(on.random), rival) - atRival) / size);
  }

  /** Over all rates, across each resonance, and on both sides of the claimed peak. */
  private double[] grid(double claimed) {
    List<Double> rates = SystemChecks.rates(model, poles);
    double ratio = 1e4 * rates.get(rates.size() - 1) / rates.get(0);
    double time = model.sampleTime();
    return List.of(
            IntStream.rangeClosed(0, 200)
                .mapToDouble(k -> rates.get(0) / 100 * Math.pow(ratio, k / 200.0)),
            poles.stream()
                .flatMapToDouble(
                    pole ->
                        IntStream.rangeClosed(-8, 8)
                            .mapToDouble(
                                k ->
                                    Math.abs(
                                            k / 4.0 * Oracle.gap(model, pole)
                                                + (time > 0
                                                    ? Math.atan2(pole.imaginary(), pole.real())
                                                    : pole.imaginary()))
                                        / (time > 0 ? time : 1))),
            IntStream.rangeClosed(1, 20)
                .boxed()
                .flatMapToDouble(
                    k ->
                        DoubleStream.of(-1, 1).map(sign -> claimed * (1 + sign * Math.pow(3, -k)))))
        .stream()
        .flatMapToDouble(part -> part)
        .filter(Double::isFinite)
        .toArray();
  }

  private static double gain(Model model, double frequency) {
    if (Double.isInfinite(frequency)) {
      return Transfer.norm(model.d());
    }
    SimpleMatrix stacked = Oracle.response(model, Oracle.pointOf(model, frequency), 0);
    int p = stacked.getNumRows() / 2;
    return Transfer.norm(
        stacked.concatColumns(stacked.rows(p, 2 * p).negative().concatRows(stacked.rows(0, p))));
  }
}
