package org.lyapunov4j.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;

/** The figures on a result that were asked for. Each other one is null. */
record Figures(
    @Nullable Accuracy accuracy,
    @Nullable Double error,
    @Nullable List<Double> valueErrors,
    @Nullable Double peakError) {
  static final Figures NONE = new Figures(null, null, null);

  Figures(@Nullable Accuracy accuracy, @Nullable Double error, @Nullable List<Double> valueErrors) {
    this(accuracy, error, valueErrors, null);
  }
}
