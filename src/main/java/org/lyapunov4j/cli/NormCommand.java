package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.results.NormResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.formats.models.Models;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lyap norm}. */
@Command(
    name = "norm",
    description = "Find the H2 norm and the peak gain of a model, or of the difference of two.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap norm examples/springs.m",
      "  lyap norm plant.mat --minus small.mat --json"
    })
final class NormCommand extends EngineCommand<NormResult> {
  @Mixin ModelOptions.WithMargin model = new ModelOptions.WithMargin();
  @Mixin ModelOptions.DirectTerm d = new ModelOptions.DirectTerm();

  @Option(names = "--minus", paramLabel = "MODEL", description = "Subtract this model first.")
  @Nullable String minus;

  @Override
  Problem<NormResult> pose(Inputs inputs) throws IOException {
    Models.Model given = model.read(inputs, this, d);
    StateSpace system =
        minus == null
            ? given.system()
            : difference(given.system(), inputs.model(minus, Map.of(), timeChoice()).system());
    return new Problem<>(
        chosen -> NormResult.of(ModelOptions.withoutAlgebraicStates(system.using(chosen), inputs)),
        given.interpretation());
  }

  private static StateSpace difference(StateSpace system, StateSpace other) {
    Ports.of(system.d(), system.sampleTime())
        .requireSame("--minus", Ports.of(other.d(), other.sampleTime()));
    Checks.order("--minus", 0, system.a().rows() + other.a().rows());
    return system.minus(other);
  }
}
