package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.RiccatiResult;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.complex.ComplexRiccati;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.Entries;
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
    Data data =
        new Data(
            a.entries(),
            b.entries(),
            q.entries(),
            r.entries(),
            e == null ? null : e.entries(),
            s == null || s.isEmpty() ? null : s.shaped("S", n, b.shape().columns()).entries(),
            time.isDiscrete());
    return new Problem<>(
        Entries.anyComplex(data.a, data.b, data.q, data.r, data.e, data.s)
            ? data.complexJob(estimate)
            : data.realJob(estimate),
        new Interpretation(time, e != null));
  }

  private record Data(
      Entries a,
      Entries b,
      Entries q,
      Entries r,
      @Nullable Entries e,
      @Nullable Entries s,
      boolean discrete) {
    Function<Engine, SolvedResult> realJob(boolean estimate) {
      Riccati plain =
          discrete
              ? Riccati.discrete(a.real(), b.real(), q.real(), r.real())
              : Riccati.continuous(a.real(), b.real(), q.real(), r.real());
      Riccati generalized = e == null ? plain : plain.withE(e.real());
      Riccati equation = s == null ? generalized : generalized.withS(s.real());
      return chosen -> new RiccatiResult(equation.using(chosen).solve(), estimate);
    }

    Function<Engine, SolvedResult> complexJob(boolean estimate) {
      ComplexRiccati plain =
          discrete
              ? ComplexRiccati.discrete(a.complex(), b.complex(), q.complex(), r.complex())
              : ComplexRiccati.continuous(a.complex(), b.complex(), q.complex(), r.complex());
      ComplexRiccati generalized = e == null ? plain : plain.withE(e.complex());
      ComplexRiccati equation = s == null ? generalized : generalized.withS(s.complex());
      return chosen -> new RiccatiResult(equation.using(chosen).solve(), estimate);
    }
  }
}
