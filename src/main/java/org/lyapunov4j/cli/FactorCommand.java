package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lyap factor}. */
@Command(
    name = "factor",
    description = {
      "Find the Cholesky factor U of X = op(U)' op(U).",
      "X solves the stable equation with C = -op(B)' op(B)."
    },
    footer = {
      EquationCommand.FILES,
      "%nExamples, for the controllability and the observability Gramian:",
      "  lyap factor -A model.mat -E model.mat -B model.mat --transpose",
      "  lyap factor -A model.mat -E model.mat -B model.mat:C --cross-check"
    })
final class FactorCommand extends EquationCommand {
  @Option(
      names = "-B",
      paramLabel = "FILE",
      required = true,
      description = "The right-hand factor: m by n, or n by m with --transpose.")
  String fileB = "";

  FactorCommand(Streams streams) {
    super(streams, "U");
  }

  @Override
  Function<Engine, Answer> pose(Inputs inputs) throws IOException {
    Matrix b = inputs.matrix(fileB, "B");
    Lyapunov equation = equation(inputs);
    int n = equation.order();
    if ((transpose ? b.rows() : b.columns()) != n && (transpose ? b.columns() : b.rows()) == n) {
      throw new InvalidInputException(
          "B",
          0,
          "is "
              + b.rows()
              + "x"
              + b.columns()
              + ", but must have "
              + n
              + (transpose
                  ? " rows with --transpose. For a B with a column per state, leave that out"
                  : " columns. For a B with a row per state, as in A X + X A' = -B B', add"
                      + " --transpose"));
    }
    return chosen -> Answer.of(equation.using(chosen).factor(b));
  }
}
