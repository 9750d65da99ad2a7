package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Solution;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.cli.results.MatrixResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.cli.results.SolvedResult.Asked;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.complex.ComplexSolution;
import org.lyapunov4j.complex.ComplexSylvester;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.Entries;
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
    boolean generalized = e != null || f != null;
    if (generalized && discrete) {
      throw new InvalidInputException(
          "--discrete",
          0,
          "takes no E or F. For A X B - E X F = C, leave it out, and give B to -F and minus F to"
              + " -B");
    }
    Entries[] all =
        generalized
            ? new Entries[] {
              c.entries(), a.entries(), b.entries(), orIdentity(e, n), orIdentity(f, m)
            }
            : new Entries[] {c.entries(), a.entries(), b.entries()};
    Asked asked = new Asked(estimate, estimate, null).refined(refine);
    return new Problem<>(
        Entries.anyComplex(all)
            ? complexJob(Stream.of(all).map(Entries::complex).toList(), asked)
            : realJob(Stream.of(all).map(Entries::real).toList(), asked),
        new Interpretation(time, e != null));
  }

  private static Entries orIdentity(@Nullable Operand operand, int order) throws IOException {
    return operand == null ? Entries.of(Matrix.identity(order)) : operand.entries();
  }

  /** The matrices are C, A and B, and perhaps E and F. */
  private Function<Engine, SolvedResult> realJob(List<Matrix> of, Asked asked) {
    Sylvester equation =
        of.size() > 3
            ? Sylvester.generalized(of.get(1), of.get(2), of.get(3), of.get(4))
            : discrete
                ? Sylvester.discrete(of.get(1), of.get(2))
                : Sylvester.continuous(of.get(1), of.get(2));
    return chosen -> {
      Solution found = equation.using(chosen).solve(of.get(0));
      return new MatrixResult(refine ? found.refined() : found, asked);
    };
  }

  private Function<Engine, SolvedResult> complexJob(List<ComplexMatrix> of, Asked asked) {
    ComplexSylvester equation =
        of.size() > 3
            ? ComplexSylvester.generalized(of.get(1), of.get(2), of.get(3), of.get(4))
            : discrete
                ? ComplexSylvester.discrete(of.get(1), of.get(2))
                : ComplexSylvester.continuous(of.get(1), of.get(2));
    return chosen -> {
      ComplexSolution found = equation.using(chosen).solve(of.get(0));
      return new MatrixResult(refine ? found.refined() : found, asked);
    };
  }
}
