package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.formats.Models;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of the commands that take a model. */
final class ModelOptions {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description =
          "A file or folder with A, B, C and perhaps D, E and Ts, or with M, D, K, B and C."
              + " FILE:NAME picks a struct.")
  @Nullable String model;

  @Option(names = "-A", paramLabel = "FILE", description = "The state matrix.")
  @Nullable String fileA;

  @Option(names = "-B", paramLabel = "FILE", description = "The input matrix.")
  @Nullable String fileB;

  @Option(names = "-C", paramLabel = "FILE", description = "The output matrix.")
  @Nullable String fileC;

  @Option(
      names = "--margin",
      paramLabel = "M",
      description = "Count the poles within M of the stability boundary as unstable.")
  @Nullable Double margin;

  /** Runs the job on the system or, if its E is singular, on that without the algebraic states. */
  static Answer withRegularE(StateSpace system, Inputs inputs, Function<StateSpace, Answer> job) {
    try {
      return job.apply(system);
    } catch (SingularEquationException refusal) {
      StateSpace regular = system.withoutAlgebraicStates();
      int eliminated = system.a().rows() - regular.a().rows();
      if (eliminated == 0) {
        throw refusal;
      }
      inputs.warn(
          "E is singular. "
              + eliminated
              + " of the "
              + system.a().rows()
              + " states are algebraic, and have been eliminated.");
      return job.apply(regular);
    }
  }

  StateSpace read(Inputs inputs, @Nullable String fileE, boolean discrete, boolean needsD)
      throws IOException {
    StateSpace system = readMatrices(inputs, fileE, discrete, needsD);
    return margin == null ? system : system.withStabilityMargin(margin);
  }

  private StateSpace readMatrices(
      Inputs inputs, @Nullable String fileE, boolean discrete, boolean needsD) throws IOException {
    Map<String, Matrix> given = new HashMap<>();
    List<@Nullable String> files = Arrays.asList(fileA, fileB, fileC, fileE);
    for (int k = 0; k < files.size(); k++) {
      String letter = "ABCE".substring(k, k + 1);
      String file = files.get(k);
      if (file != null) {
        given.put(letter, inputs.matrix(file, letter));
      }
    }
    if (model != null) {
      return inputs.model(model, given, discrete);
    }
    StateSpace system = Models.of(given);
    OptionalDouble time =
        inputs.inspectAround(
            Objects.requireNonNull(fileA),
            system.a().rows(),
            (needsD ? "" : "D") + (fileE == null ? "" : "E"),
            discrete);
    return system.withSampleTime(time.orElse(discrete ? 1 : 0));
  }
}
