package org.lyapunov4j.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.RiccatiResult;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lyap riccati}. */
@Command(
    name = "riccati",
    description = {
      "Find the stabilizing X of A'XE + E'XA - (E'XB + S) K + Q = 0, and its gain K.",
      "With --discrete, of A'XA - E'XE - (A'XB + S) K + Q = 0."
    },
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap riccati -A examples/A.txt -B examples/C.txt -Q examples/C.txt -R examples/C.txt",
      "  lyap riccati -A plant.mat -B plant.mat -Q weights.m -R weights.m -o design.mat"
    })
final class RiccatiCommand extends MatrixCommand {
  @Option(names = "-A", paramLabel = "FILE", required = true, description = "The state matrix.")
  String fileA = "";

  @Option(names = "-B", paramLabel = "FILE", required = true, description = "The input matrix.")
  String fileB = "";

  @Option(
      names = "-Q",
      paramLabel = "FILE",
      required = true,
      description = "The weight of the states.")
  String fileQ = "";

  @Option(
      names = "-R",
      paramLabel = "FILE",
      required = true,
      description = "The weight of the inputs.")
  String fileR = "";

  @Option(names = "-S", paramLabel = "FILE", description = "The cross weight. The default is zero.")
  @Nullable String fileS;

  @Option(
      names = "--estimate",
      description = "Estimate the separation, the condition and an error bound.")
  boolean estimate;

  @Override
  Problem<SolvedResult> pose(Inputs inputs) throws IOException {
    Operand a = inputs.operand(fileA, "A");
    int n = a.shape().requireSquare("A");
    Operand b = inputs.operand(fileB, "B").shaped("B", n, Shape.ANY);
    Operand q = inputs.operand(fileQ, "Q").shaped("Q", n, n);
    Operand r = inputs.operand(fileR, "R");
    Operand e = inputs.descriptor(fileE, "E", n);
    Operand s = fileS == null ? null : inputs.operand(fileS, "S");
    TimeDomain time = inputs.timeDomain(fileA, timeChoice());
    inputs.warnOfUnused(fileA, n, fileE == null ? "CD" : "CDE");
    if (s == null) {
      inputs.warnIfBeside(fileQ, "S");
    }
    Riccati plain =
        time.isDiscrete()
            ? Riccati.discrete(a.matrix(), b.matrix(), q.matrix(), r.matrix())
            : Riccati.continuous(a.matrix(), b.matrix(), q.matrix(), r.matrix());
    Riccati generalized = e == null ? plain : plain.withE(e.matrix());
    Riccati equation =
        s == null || s.isEmpty()
            ? generalized
            : generalized.withS(s.shaped("S", n, b.shape().columns()).matrix());
    return new Problem<>(
        chosen -> new RiccatiResult(equation.using(chosen).solve(), estimate),
        new Interpretation(time, e != null));
  }
}
