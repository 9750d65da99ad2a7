package org.lyapunov4j.cli;

import java.io.IOException;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.cli.results.MatrixResult;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.cli.results.SolvedResult.Asked;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.Operand;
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

  @Override
  Operand rightSide(Inputs inputs, int n) throws IOException {
    int rows = transpose ? n : Shape.ANY;
    int columns = transpose ? Shape.ANY : n;
    Operand b = inputs.operand(fileB, "B").turnedToFit(rows, columns);
    if (!b.shape().fits(rows, columns) && b.shape().transposed().fits(rows, columns)) {
      throw new InvalidInputException(
          "B",
          0,
          "is "
              + b.shape()
              + ", but must have "
              + n
              + (transpose
                  ? " rows with --transpose. For a B with a column per state, leave that out"
                  : " columns. For a B with a row per state, as in A X + X A' = -B B', add"
                      + " --transpose"));
    }
    return b.shaped("B", rows, columns);
  }

  @Override
  SolvedResult compute(Lyapunov equation, Matrix b, Asked asked) {
    return new MatrixResult(equation.factor(b), asked);
  }
}
