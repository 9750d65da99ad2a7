package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.cli.results.MatrixResult;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.cli.results.SolvedResult.Asked;
import org.lyapunov4j.cli.routes.LowRankRoute;
import org.lyapunov4j.cli.routes.Routes;
import org.lyapunov4j.complex.ComplexLyapunov;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.sparse.SparseSystem;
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

  @Option(
      names = "--low-rank",
      description = "For a large sparse equation, find a thin Z with X = Z Z' instead.")
  boolean lowRank;

  @Override
  Function<Engine, SolvedResult> job(
      Inputs inputs, Operand a, @Nullable Operand e, Operand b, TimeDomain time, Asked asked)
      throws IOException {
    if (!lowRank) {
      return super.job(inputs, a, e, b, time, asked);
    }
    if (estimate != null || runsOnlyReference()) {
      throw new InvalidInputException(
          "--low-rank",
          0,
          "contradicts " + (estimate != null ? "--estimate" : "--engine reference"));
    }
    int n = (int) a.shape().rows();
    Routes.requireCrossCheckable(crossCheck, n);
    Block right = Published.blockOf(b.matrix());
    Checks.finite("B", 0, right, Checks.Part.ALL);
    Block ofInputs = transpose ? right : Block.zeros(n, 0);
    Block ofOutputs = transpose ? Block.zeros(0, n) : right;
    SparseSystem given =
        new SparseSystem(
            a.sparse(),
            e == null ? null : e.sparse(),
            ofInputs,
            ofOutputs,
            Block.zeros(ofOutputs.rows(), ofInputs.columns()),
            time.sampleTime());
    Function<Engine, SolvedResult> reference =
        crossCheck ? super.job(inputs, a, e, b, time, asked) : null;
    return engine ->
        reference != null && engine != Engine.FAST
            ? reference.apply(engine)
            : new LowRankRoute(given, inputs::warn, inputs.progress)
                .demanded(
                    system ->
                        new MatrixResult(
                            transpose
                                ? system.controllabilityFactor()
                                : system.observabilityFactor()));
  }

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

  @Override
  SolvedResult compute(ComplexLyapunov equation, ComplexMatrix b, Asked asked) {
    return new MatrixResult(equation.factor(b), asked);
  }
}
