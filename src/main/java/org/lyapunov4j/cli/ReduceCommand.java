package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.plots.Responses;
import org.lyapunov4j.cli.results.ReductionResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.formats.models.Models;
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
  @Mixin ModelOptions.WithMargin model = new ModelOptions.WithMargin();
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
    Models.Model given = model.read(inputs, this, d);
    return new Problem<>(reduction(given.system(), inputs), given.interpretation());
  }

  private Function<Engine, SolvedResult> reduction(StateSpace given, Inputs inputs) {
    // Both engines' reductions are compared at the frequencies that the first one calls for.
    List<Truncation> made = new ArrayList<>();
    return chosen ->
        ModelOptions.withRegularE(
            given.using(chosen),
            inputs,
            system -> {
              Truncation truncation = reduce(system, given.a().rows());
              truncation.adjustment().ifPresent(inputs::warn);
              made.add(truncation);
              return new ReductionResult(
                  system,
                  truncation,
                  () -> Responses.grid(made.get(0).system().stablePart()),
                  inputs::warn);
            });
  }

  /** An order that was in range before the algebraic states went stays acceptable. */
  private Truncation reduce(StateSpace system, int givenOrder) {
    Integer order = size.order;
    Truncation truncation =
        order == null
            ? system.truncatedWithin(size.tolerance)
            : system.truncated(order <= givenOrder ? Math.min(order, system.a().rows()) : order);
    return matchDc ? truncation.matchingDcGain() : truncation;
  }

  @Override
  Targets targets() {
    return new Targets(output, true, plot);
  }
}
