package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.formats.models.Models;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lyap hsv}. */
@Command(
    name = "hsv",
    description = "Find the Hankel singular values of E x' = A x + B u, y = C x.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap hsv examples/springs.m --plot decay.svg",
      "  lyap hsv -A a.mtx -E e.mtx -B b.mtx -C c.mtx --json"
    })
final class HsvCommand extends ComputeCommand {
  @Mixin ModelOptions model = new ModelOptions();

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description =
          "Draw the decay on a logarithmic scale, and mark the values that are only noise.")
  @Nullable Path plot;

  @Option(names = "--estimate", description = "Give the error of each value.")
  boolean estimate;

  HsvCommand(Streams streams) {
    super(streams, "hsv");
  }

  @Override
  Problem pose(Inputs inputs) throws IOException {
    Models.Model given =
        model.read(inputs, /* fileD= */ null, fileE, timeChoice(), /* needsD= */ false);
    return new Problem(
        chosen ->
            ModelOptions.withRegularE(
                given.system().using(chosen),
                inputs,
                regular -> Answer.of(withinMargin(regular, inputs))),
        given.interpretation());
  }

  /** A margin says that some poles are known to be marginal, and those have no Hankel values. */
  private StateSpace withinMargin(StateSpace system, Inputs inputs) {
    if (model.margin == null) {
      return system;
    }
    int unstable = system.unstablePart().a().rows();
    if (unstable > 0) {
      inputs.warn(
          unstable
              + " of the "
              + system.a().rows()
              + " poles are unstable or within the margin. These are the Hankel singular values of"
              + " the stable part.");
    }
    return system.stablePart();
  }

  @Override
  Figures figures(Answer answer) {
    return estimate
        ? new Figures(
            null, answer.error().getAsDouble(), Arrays.stream(errors(answer)).boxed().toList())
        : Figures.NONE;
  }

  private static double[] errors(Answer answer) {
    return Objects.requireNonNull(answer.valueErrors()).get();
  }

  @Override
  @Nullable PlotFile plotFile() {
    return plot == null ? null : new PlotFile(plot);
  }

  @Override
  String plot(Answer answer) {
    return DecayPlot.svg(answer.matrix().toColumnMajor(), errors(answer));
  }
}
