package org.lyapunov4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.files.AtomicFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code lyap hsv}. */
@Command(
    name = "hsv",
    description = "Find the Hankel singular values of E x' = A x + B u, y = C x.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap hsv examples/springs.m --plot decay.svg",
      "  lyap hsv -A a.mtx -E e.mtx -B b.mtx -C c.mtx --json"
    })
final class HsvCommand extends ComputeCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A file with the variables A, B, C and perhaps E.")
  @Nullable String model;

  @Option(names = "-A", paramLabel = "FILE", description = "The state matrix.")
  @Nullable String fileA;

  @Option(names = "-B", paramLabel = "FILE", description = "The input matrix.")
  @Nullable String fileB;

  @Option(names = "-C", paramLabel = "FILE", description = "The output matrix.")
  @Nullable String fileC;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description =
          "Draw the decay on a logarithmic scale, and mark the values that are only noise.")
  @Nullable Path plot;

  @Option(names = "--estimate", description = "Give the error of each value.")
  boolean estimate;

  HsvCommand(Streams streams) {
    super(streams, "hsv");
  }

  @Override
  Function<Engine, Answer> pose(Inputs inputs) throws IOException {
    if (plot != null) {
      AtomicFile.requireWritable(plot);
    }
    StateSpace system = system(inputs);
    return chosen -> Answer.of(system.using(chosen));
  }

  private StateSpace system(Inputs inputs) throws IOException {
    Matrix a = matrix(inputs, fileA, "A");
    Matrix b = matrix(inputs, fileB, "B");
    Matrix c = matrix(inputs, fileC, "C");
    if (fileE == null && (model == null || !inputs.file(model).variables().contains("E"))) {
      return discrete ? StateSpace.discrete(a, b, c) : StateSpace.continuous(a, b, c);
    }
    Matrix e = matrix(inputs, fileE, "E");
    if (e.rows() == 0 && e.columns() == 0) {
      // MATLAB's models mark the identity by an empty E.
      e = Matrix.identity(a.rows());
    }
    return discrete ? StateSpace.discrete(a, b, c, e) : StateSpace.continuous(a, b, c, e);
  }

  private Matrix matrix(Inputs inputs, @Nullable String option, String letter) throws IOException {
    if (option != null) {
      return inputs.matrix(option, letter);
    }
    if (model == null) {
      throw new InvalidInputException(
          "-" + letter, 0, "is missing. Give a model file, or -A, -B and -C");
    }
    return inputs.file(model).matrix(letter);
  }

  @Override
  Figures figures(Answer answer) {
    return estimate
        ? new Figures(
            null, answer.error().getAsDouble(), Arrays.stream(errors(answer)).boxed().toList())
        : Figures.NONE;
  }

  private static double[] errors(Answer answer) {
    return Objects.requireNonNull(answer.valueErrors()).get();
  }

  @Override
  void writeFiles(Answer answer) throws IOException {
    if (plot != null) {
      String svg = DecayPlot.svg(answer.matrix().toColumnMajor(), errors(answer));
      AtomicFile.replace(plot, out -> out.write(svg.getBytes(UTF_8)));
    }
    super.writeFiles(answer);
  }
}
