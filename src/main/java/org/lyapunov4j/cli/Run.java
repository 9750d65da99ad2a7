package org.lyapunov4j.cli;

import java.util.Locale;
import java.util.function.Function;
import org.lyapunov4j.Engine;

/** An answer with its engine, its residual and the time that it took. */
record Run(Engine engine, Answer answer, double residual, double seconds) {
  static Run of(Engine engine, Function<Engine, Answer> problem, Progress progress) {
    progress.stage("Solving on the " + name(engine) + " engine");
    long start = System.nanoTime();
    Answer answer = problem.apply(engine);
    double seconds = (System.nanoTime() - start) / 1e9;
    progress.stage("Computing the residual");
    return new Run(engine, answer, answer.residual().getAsDouble(), seconds);
  }

  /** Measured when it is first asked for. */
  double error() {
    return answer.error().getAsDouble();
  }

  static String name(Engine engine) {
    return engine.name().toLowerCase(Locale.ROOT);
  }
}
