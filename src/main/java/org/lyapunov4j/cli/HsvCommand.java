package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.results.FullModel;
import org.lyapunov4j.cli.results.HankelResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.formats.models.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lyap hsv}. */
@Command(
    name = "hsv",
    description =
        "Find the Hankel singular values of E x' = A x + B u, y = C x, or of its stable part.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap hsv examples/springs.m --plot decay.svg",
      "  lyap hsv -A a.mtx -E e.mtx -B b.mtx -C c.mtx --json"
    })
final class HsvCommand extends MatrixCommand {
  @Mixin ModelOptions.ForGramians model = new ModelOptions.ForGramians();

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description =
          "Draw the leading values, or with --estimate all down to those that are only noise.")
  @Nullable Path plot;

  @Option(names = "--estimate", description = "Give the error of each value.")
  boolean estimate;

  @Override
  Problem<SolvedResult> pose(Inputs inputs) throws IOException {
    Model given = model.read(inputs, this, null);
    return new Problem<>(
        model
            .routes(given, inputs, this, null)
            .<SolvedResult>job(
                dense ->
                    ModelOptions.withRegularE(
                        dense, inputs, regular -> ofStablePart(regular, inputs)),
                (sparse, matrices) ->
                    new HankelResult(
                        FullModel.of(sparse, matrices), sparse.hankelSingularValues(), estimate)),
        given.interpretation());
  }

  private SolvedResult ofStablePart(StateSpace system, Inputs inputs) {
    int unstable = system.unstablePart().a().rows();
    if (unstable > 0) {
      inputs.warn(
          unstable
              + " of the "
              + system.a().rows()
              + " poles are not stable. These are the Hankel singular values of the stable part.");
    }
    return new HankelResult(
        FullModel.of(system), system.stablePart().hankelSingularValues(), estimate);
  }

  @Override
  Targets targets() {
    return new Targets(output, false, plot);
  }
}
