package org.lyapunov4j.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * One row of the benchmark, named like {@code SG03BD:N,discrete:1000}.
 *
 * @param options N or F for FACT, and whichever words of {@link Workload} apply
 */
record Case(String routine, List<String> options, int n) {
  static Case parse(String name) {
    String[] parts = name.split(":");
    return new Case(parts[0], Arrays.asList(parts[1].split(",")), Integer.parseInt(parts[2]));
  }

  boolean has(String option) {
    return options.contains(option);
  }

  /**
   * SLICOT's routines, Gramians, peak gains and Riccati equations are compared with the reference.
   * The cases in lower case run on the default engine alone.
   */
  boolean isRoutine() {
    return routine.startsWith("S") || routine.matches("Gramian|PeakGain|Riccati");
  }

  /** The file of a case such as {@code Gramian:iss:270}, or null. */
  Path model() {
    if (!routine.matches("Gramian|PeakGain|hsv|reduce|peakError|band|weights")) {
      return null;
    }
    Path shared = Path.of(System.getProperty("shared", "../shared"));
    Path published = shared.resolve("models/" + options.get(0) + ".mat");
    return Files.exists(published)
        ? published
        : shared.resolve("physical-models/" + options.get(0) + ".mat");
  }

  /** What a case in lower case is compared with, or null. */
  Case yardstick() {
    return switch (routine) {
      case "schur" -> parse("dgees:N:" + n);
      case "complex" -> new Case("twice", options, n);
      case "peakError", "band", "weights" -> new Case("reduce", options, n);
      case "reduce" -> new Case("hsv", options, n);
      case "hsv" -> new Case("Gramian", options, n);
      case "triangular", "again", "sylvester" -> parse("dgemm:N:" + n);
      case "sharp", "accuracy", "error", "refined" -> parse("SB03QD:F:" + n);
      case "scaling", "check" -> new Case("solve", options, n);
      default -> null;
    };
  }

  @Override
  public String toString() {
    return routine + ":" + String.join(",", options) + ":" + n;
  }
}
