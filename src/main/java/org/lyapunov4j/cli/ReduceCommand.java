package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.Weighting;
import org.lyapunov4j.cli.output.Targets;
import org.lyapunov4j.cli.plots.Responses;
import org.lyapunov4j.cli.results.FullModel;
import org.lyapunov4j.cli.results.ReductionResult;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.files.Text;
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

  @Option(
      names = "--band",
      paramLabel = "LOW,HIGH",
      description = "Be accurate between these frequencies, in radians per unit of time.")
  @Nullable String band;

  @Option(
      names = "--input-weight",
      paramLabel = "MODEL",
      description = "Be accurate for inputs that come out of this model.")
  @Nullable String inputWeight;

  @Option(
      names = "--output-weight",
      paramLabel = "MODEL",
      description = "Be accurate in what this model makes of the outputs.")
  @Nullable String outputWeight;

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
    Weighting weighting = weighting(inputs);
    Band counted = band == null ? Band.ALL : parseBand(band);
    // Both engines' reductions are compared at the frequencies that the first one calls for.
    List<Truncation> made = new ArrayList<>();
    BiFunction<Truncation, FullModel, SolvedResult> report =
        (plain, full) -> {
          Truncation truncation = matchDc ? plain.matchingDcGain() : plain;
          made.add(truncation);
          return new ReductionResult(
              full,
              truncation,
              counted,
              () ->
                  DoubleStream.concat(
                          Arrays.stream(Responses.grid(made.get(0).system().stablePart()))
                              .filter(counted::contains),
                          counted.spread(2).filter(w -> w > 0))
                      .toArray(),
              inputs::warn);
        };
    Function<Engine, SolvedResult> job =
        model
            .routes(given, inputs, this, weighting == null ? null : weightingOption())
            .job(
                dense ->
                    ModelOptions.withRegularE(
                        dense,
                        inputs,
                        regular ->
                            report.apply(
                                reduce(regular, given.order(), weighting), FullModel.of(regular))),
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

  private String weightingOption() {
    return band != null ? "--band" : inputWeight != null ? "--input-weight" : "--output-weight";
  }

  /** Null for the plain truncation. */
  private @Nullable Weighting weighting(Inputs inputs) throws IOException {
    boolean hasWeight = inputWeight != null || outputWeight != null;
    if (band != null && hasWeight) {
      throw new InvalidInputException("--band", 0, "cannot be combined with a weight");
    }
    if ((band != null || hasWeight) && size.order == null) {
      throw new InvalidInputException(
          weightingOption(), 0, "has no error bound for --tolerance to meet. Give --order");
    }
    if (band != null) {
      return Weighting.band(parseBand(band).low(), parseBand(band).high());
    }
    StateSpace input = inputWeight == null ? null : weight(inputs, inputWeight);
    StateSpace output = outputWeight == null ? null : weight(inputs, outputWeight);
    if (output == null) {
      return input == null ? null : Weighting.ofInput(input);
    }
    return input == null ? Weighting.ofOutput(output) : Weighting.of(output, input);
  }

  private StateSpace weight(Inputs inputs, String file) throws IOException {
    return inputs.model(file, Map.of(), timeChoice()).dense().read();
  }

  private static Band parseBand(String text) {
    double[] ends =
        Stream.of(text.split(",", -1))
            .mapToDouble(end -> Text.number(end.strip()).orElse(Double.NaN))
            .toArray();
    if (ends.length != 2 || Double.isNaN(ends[0] + ends[1])) {
      throw new InvalidInputException(
          "--band",
          0,
          "is " + Text.quoted(text) + ", but must be two frequencies with a comma between them");
    }
    return new Band(ends[0], ends[1]);
  }

  /** An order that was in range before the algebraic states went stays acceptable. */
  private Truncation reduce(StateSpace system, int givenOrder, @Nullable Weighting weighting) {
    Integer asked = size.order;
    if (asked == null) {
      return system.truncatedWithin(size.tolerance);
    }
    int order = asked <= givenOrder ? Math.min(asked, system.a().rows()) : asked;
    return weighting == null ? system.truncated(order) : system.truncated(order, weighting);
  }

  @Override
  Targets targets() {
    return new Targets(output, true, plot);
  }
}
