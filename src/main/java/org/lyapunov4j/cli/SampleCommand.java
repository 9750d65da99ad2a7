package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Stack;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SampledResult;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.models.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code lyap sample}. */
@Command(
    name = "sample",
    description = "Sample a model in continuous time, with its input held between the samples.",
    footer = {
      EquationCommand.FILES,
      "%nExamples:",
      "  lyap sample examples/springs.m --time 0.02",
      "  lyap sample plant.mat --time 0.001 -o sampled.mat"
    })
final class SampleCommand extends FileCommand<SampledResult> {
  @Mixin ModelOptions model = new ModelOptions();
  @Mixin ModelOptions.DirectTerm d = new ModelOptions.DirectTerm();

  @Option(names = "--time", paramLabel = "T", required = true, description = "The sample time.")
  double time;

  @Option(
      names = "--tustin",
      arity = "0..1",
      fallbackValue = "0",
      paramLabel = "FREQUENCY",
      preprocessor = OptionalFrequency.class,
      description = "Use Tustin's rule instead. The response at the frequency stays exact.")
  @Nullable Double tustin;

  @Option(names = "-o", paramLabel = "FILE", description = OUTPUT)
  @Nullable Path output;

  /** What follows the option is a MODEL, unless it is a number. */
  static final class OptionalFrequency implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // The type is picocli's.
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      if (" ".equals(info.get("separator"))
          && (arguments.isEmpty() || Text.number(arguments.peek()).isEmpty())) {
        arguments.push("0");
      }
      return false;
    }
  }

  @Override
  Problem<SampledResult> pose(Inputs inputs) throws IOException {
    Model given = model.read(inputs, this, d);
    StateSpace continuousTime = given.dense().read();
    Function<StateSpace, SampledResult> sample =
        system ->
            new SampledResult(
                tustin == null ? system.sampled(time) : system.sampledByTustin(time, tustin));
    return new Problem<>(
        engine -> ModelOptions.withRegularE(continuousTime, inputs, sample),
        given.interpretation());
  }

  @Override
  boolean needsOutputs() {
    return false;
  }

  @Override
  Targets targets() {
    return new Targets(output, true, null);
  }
}
