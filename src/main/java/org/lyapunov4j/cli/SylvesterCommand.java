package org.lyapunov4j.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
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
final class SylvesterCommand extends MatrixCommand {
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

  @Override
  Problem<SolvedResult> pose(Inputs inputs) throws IOException {
    Operand a = inputs.operand(fileA, "A");
    Operand b = inputs.operand(fileB, "B");
    int n = a.shape().requireSquare("A");
    int m = b.shape().requireSquare("B");
    Operand c = inputs.operand(fileC, "C").shaped("C", n, m);
    Operand e = inputs.descriptor(fileE, "E", n);
    Operand f = inputs.descriptor(fileF, "F", m);
    // A sample time does not choose the form: an observer in discrete time needs the continuous
    // one.
    TimeDomain time = timeChoice().alone("--discrete was not given");
    inputs.warnOfUnused(fileA, n, fileE == null ? "D" : "DE");
    Sylvester equation = equation(a.matrix(), b.matrix(), e, f);
    Matrix right = c.matrix();
    return new Problem<>(
        chosen -> SolveCommand.result(equation.using(chosen).solve(right), refine, estimate, null),
        new Interpretation(time, e != null));
  }

  private Sylvester equation(Matrix a, Matrix b, @Nullable Operand e, @Nullable Operand f)
      throws IOException {
    if (e == null && f == null) {
      return discrete ? Sylvester.discrete(a, b) : Sylvester.continuous(a, b);
    }
    if (discrete) {
      throw new InvalidInputException(
          "--discrete",
          0,
          "takes no E or F. For A X B - E X F = C, leave it out, and give B to -F and minus F to"
              + " -B");
    }
    return Sylvester.generalized(
        a,
        b,
        e == null ? Matrix.identity(a.rows()) : e.matrix(),
        f == null ? Matrix.identity(b.rows()) : f.matrix());
  }
}
