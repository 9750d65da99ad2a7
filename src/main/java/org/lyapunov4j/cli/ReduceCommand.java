package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.OverflowException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.internal.formats.Output;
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
final class ReduceCommand extends ComputeCommand {
  @Mixin ModelOptions.WithMargin model = new ModelOptions.WithMargin();

  @Option(names = "-D", paramLabel = "FILE", description = ModelOptions.DIRECT_TERM)
  @Nullable String fileD;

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

  ReduceCommand(Streams streams) {
    super(streams, "hsv");
  }

  @Override
  Problem pose(Inputs inputs) throws IOException {
    Models.Model given = model.read(inputs, fileD, fileE, timeChoice(), /* needsD= */ true);
    return new Problem(reduction(given.system(), inputs), given.interpretation());
  }

  private Function<Engine, Answer> reduction(StateSpace given, Inputs inputs) {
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
              return Answer.of(
                  system, truncation, () -> Responses.grid(made.get(0).system().stablePart()));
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
  Figures figures(Answer answer) {
    try {
      return new Figures(
          null, null, null, Objects.requireNonNull(answer.reduced()).truncation().peakError());
    } catch (ConvergenceException | OverflowException failure) {
      streams.warn("The peak error could not be measured. " + failure.getMessage());
      return Figures.NONE;
    }
  }

  @Override
  @Nullable PlotFile plotFile() {
    return plot == null ? null : new PlotFile(plot);
  }

  @Override
  String plot(Answer answer, Figures figures) {
    Answer.Reduced reduced = Objects.requireNonNull(answer.reduced());
    return ResponsePlot.svg(reduced.full(), reduced.truncation(), figures.peakError() != null);
  }

  @Override
  Output output(Path path) throws IOException {
    return Output.forModel(path);
  }

  @Override
  Map<String, Matrix> variables(Answer answer) {
    return Models.variablesOf(Objects.requireNonNull(answer.reduced()).truncation().system());
  }
}
