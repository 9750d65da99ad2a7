package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.plots.Responses;
import org.lyapunov4j.cli.results.FullModel;
import org.lyapunov4j.cli.results.ReductionResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.formats.models.Model;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lyap reduce}. */
@Command(
    name = "reduce",
    description = {
      "Reduce a model by balanced truncation.",
      "An unstable part is kept whole, and counts in the order."
    },
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap reduce examples/springs.m --order 2 --plot response.svg",
      "  lyap reduce plant.mat --tolerance 1e-4 --match-dc -o small.mat"
    })
final class ReduceCommand extends MatrixCommand {
  @Mixin ModelOptions.ForGramians model = new ModelOptions.ForGramians();
  @Mixin ModelOptions.DirectTerm d = new ModelOptions.DirectTerm();

  @ArgGroup(multiplicity = "1")
  Size size = new Size();

  @Option(
      names = "--match-dc",
      description = "Be exact at zero frequency, by singular perturbation.")
  boolean matchDc;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw the full and the reduced gain, the error and its bound.")
  @Nullable Path plot;

  /** One of the two. */
  static final class Size {
    @Option(names = "--order", paramLabel = "R", description = "The number of states to keep.")
    @Nullable Integer order;

    @Option(
        names = "--tolerance",
        paramLabel = "T",
        description = "The largest acceptable error bound.")
    double tolerance;
  }

  @Override
  Problem<SolvedResult> pose(Inputs inputs) throws IOException {
    Model given = model.read(inputs, this, d);
    // Both engines' reductions are compared at the frequencies that the first one calls for.
    List<Truncation> made = new ArrayList<>();
    BiFunction<Truncation, FullModel, SolvedResult> report =
        (plain, full) -> {
          Truncation truncation = matchDc ? plain.matchingDcGain() : plain;
          made.add(truncation);
          return new ReductionResult(
              full,
              truncation,
              () -> Responses.grid(made.get(0).system().stablePart()),
              inputs::warn);
        };
    Function<Engine, SolvedResult> job =
        model
            .routes(given, inputs, this)
            .job(
                dense ->
                    ModelOptions.withRegularE(
                        dense,
                        inputs,
                        regular ->
                            report.apply(reduce(regular, given.order()), FullModel.of(regular))),
                (sparse, matrices) ->
                    report.apply(
                        size.order == null
                            ? sparse.truncatedWithin(size.tolerance)
                            : sparse.truncated(size.order),
                        FullModel.of(sparse, matrices)));
    return new Problem<>(
        job.andThen(
            result -> {
              made.get(made.size() - 1).adjustment().ifPresent(inputs::warn);
              return result;
            }),
        given.interpretation());
  }

  /** An order that was in range before the algebraic states went stays acceptable. */
  private Truncation reduce(StateSpace system, int givenOrder) {
    Integer order = size.order;
    return order == null
        ? system.truncatedWithin(size.tolerance)
        : system.truncated(order <= givenOrder ? Math.min(order, system.a().rows()) : order);
  }

  @Override
  Targets targets() {
    return new Targets(output, true, plot);
  }
}
