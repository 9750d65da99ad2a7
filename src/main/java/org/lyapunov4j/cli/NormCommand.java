package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.results.NormResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Ports;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.sparse.SparseSystem;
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
  @Mixin ModelOptions.ForGramians model = new ModelOptions.ForGramians();
  @Mixin ModelOptions.DirectTerm d = new ModelOptions.DirectTerm();

  @Option(names = "--minus", paramLabel = "MODEL", description = "Subtract this model first.")
  @Nullable String minus;

  @Override
  Problem<NormResult> pose(Inputs inputs) throws IOException {
    Model given = model.read(inputs, this, d);
    Model whole =
        minus == null ? given : difference(given, inputs.model(minus, Map.of(), timeChoice()));
    return new Problem<>(
        model
            .routes(whole, inputs, this, null)
            .<NormResult>job(
                dense -> NormResult.of(ModelOptions.withoutAlgebraicStates(dense, inputs)),
                (sparse, matrices) -> NormResult.of(sparse)),
        given.interpretation());
  }

  /** It counts as sparse if its larger part is. */
  private static Model difference(Model one, Model other) {
    int order = one.order() + other.order();
    return new Model(
        one.interpretation(),
        order,
        (one.order() >= other.order() ? one : other).isSparse(),
        () -> {
          Checks.order("--minus", 0, order);
          StateSpace first = one.dense().read();
          StateSpace second = other.dense().read();
          Ports.of(first.d(), first.sampleTime())
              .requireSame("--minus", Ports.of(second.d(), second.sampleTime()));
          return first.minus(second);
        },
        () -> {
          SparseSystem first = one.sparse().read();
          SparseSystem second = other.sparse().read();
          portsOf(first).requireSame("--minus", portsOf(second));
          return first.minus(second);
        });
  }

  private static Ports portsOf(SparseSystem system) {
    return Ports.of(Published.of(system.d()), system.sampleTime());
  }
}
