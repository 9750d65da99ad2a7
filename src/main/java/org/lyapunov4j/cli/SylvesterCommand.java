package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.internal.formats.Models;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lyap sylvester}. */
@Command(
    name = "sylvester",
    description = {
      "Solve A X F + E X B = C, for a C of any shape.",
      "With --discrete, A X B - X = C."
    },
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap sylvester -A examples/A.txt -B examples/A.txt -C examples/C.txt",
      "  lyap sylvester -A data.mat -B data.mat -C data.mat --discrete -o X.npy"
    })
final class SylvesterCommand extends ComputeCommand {
  @Option(names = "-A", paramLabel = "FILE", required = true, description = "The matrix left of X.")
  String fileA = "";

  @Option(
      names = "-B",
      paramLabel = "FILE",
      required = true,
      description = "The matrix right of X.")
  String fileB = "";

  @Option(names = "-C", paramLabel = "FILE", required = true, description = "The right-hand side.")
  String fileC = "";

  @Option(
      names = "-F",
      paramLabel = "FILE",
      description = "What E is to A, this is to B. The default is the identity.")
  @Nullable String fileF;

  @Option(names = "--refine", description = SolveCommand.REFINE)
  boolean refine;

  @Option(names = "--estimate", description = EquationCommand.ESTIMATE)
  boolean estimate;

  SylvesterCommand(Streams streams) {
    super(streams, "X");
  }

  @Override
  Function<Engine, Answer> pose(Inputs inputs) throws IOException {
    Matrix a = inputs.matrix(fileA, "A");
    Matrix b = inputs.matrix(fileB, "B");
    Matrix c = inputs.matrix(fileC, "C");
    Matrix e = descriptor(inputs, fileE, "E");
    Matrix f = descriptor(inputs, fileF, "F");
    // A sample time does not choose the form: an observer in discrete time needs the continuous
    // one.
    inputs.warnOfUnused(fileA, a.rows(), fileE == null ? "D" : "DE");
    Sylvester equation;
    if (e == null && f == null) {
      equation = discrete ? Sylvester.discrete(a, b) : Sylvester.continuous(a, b);
    } else if (discrete) {
      throw new InvalidInputException(
          "--discrete",
          0,
          "takes no E or F. For A X B - E X F = C, leave it out, and give B to -F and minus F to"
              + " -B");
    } else {
      equation =
          Sylvester.generalized(
              a,
              b,
              e == null ? Matrix.identity(a.rows()) : e,
              f == null ? Matrix.identity(b.rows()) : f);
    }
    return chosen -> Answer.of(equation.using(chosen).solve(c), refine);
  }

  private static @Nullable Matrix descriptor(Inputs inputs, @Nullable String file, String letter)
      throws IOException {
    Matrix matrix = file == null ? null : inputs.matrix(file, letter);
    return matrix == null || Models.isEmpty(matrix) ? null : matrix;
  }

  @Override
  Figures figures(Answer answer) {
    return estimate || refine
        ? new Figures(
            estimate ? answer.accuracy().apply(null) : null, answer.error().getAsDouble(), null)
        : Figures.NONE;
  }
}
