package org.lyapunov4j.cli;

import java.io.IOException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Solution;
import org.lyapunov4j.cli.results.MatrixResult;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.cli.results.SolvedResult.Asked;
import org.lyapunov4j.complex.ComplexLyapunov;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.complex.ComplexSolution;
import org.lyapunov4j.internal.formats.Operand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lyap solve}. */
@Command(
    name = "solve",
    description = {
      "Solve op(A)' X op(E) + op(E)' X op(A) = C.",
      "With --discrete, op(A)' X op(A) - op(E)' X op(E) = C."
    },
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap solve -A examples/A.txt -C examples/C.txt --estimate",
      "  lyap solve -A data.mat:Ad -C data.mat:Q --discrete --json"
    })
final class SolveCommand extends EquationCommand {
  static final String REFINE = "Refine X to the last digit, and measure its error.";

  @Option(
      names = "-C",
      paramLabel = "FILE",
      required = true,
      description = "The symmetric or Hermitian right-hand side.")
  String fileC = "";

  @Option(names = "--refine", description = REFINE)
  boolean refine;

  @Override
  Operand rightSide(Inputs inputs, int order) throws IOException {
    return inputs.operand(fileC, "C").shaped("C", order, order);
  }

  @Override
  SolvedResult compute(Lyapunov equation, Matrix c, Asked asked) {
    Solution found = equation.solve(c);
    return new MatrixResult(refine ? found.refined() : found, asked.refined(refine));
  }

  @Override
  SolvedResult compute(ComplexLyapunov equation, ComplexMatrix c, Asked asked) {
    ComplexSolution found = equation.solve(c);
    return new MatrixResult(refine ? found.refined() : found, asked.refined(refine));
  }
}
