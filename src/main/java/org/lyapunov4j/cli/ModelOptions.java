package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.results.Route;
import org.lyapunov4j.cli.routes.Routes;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of the commands that take a model. */
class ModelOptions {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description =
          "A file or folder with A, B, C and perhaps D, E and Ts, or with M, D, K, B and C."
              + " FILE:NAME picks a struct.")
  @Nullable String model;

  @Option(names = "-A", paramLabel = "FILE", description = "The state matrix.")
  @Nullable String fileA;

  @Option(names = "-B", paramLabel = "FILE", description = "The input matrix.")
  @Nullable String fileB;

  @Option(names = "-C", paramLabel = "FILE", description = "The output matrix.")
  @Nullable String fileC;

  /** That of the commands whose result depends on D. */
  static final class DirectTerm {
    @Option(
        names = "-D",
        paramLabel = "FILE",
        description = "The direct term. The default is zero.")
    @Nullable String file;
  }

  /** Those of the commands that rest on the Gramians. */
  static final class ForGramians extends ModelOptions {
    @Option(
        names = "--margin",
        paramLabel = "M",
        description = "Count the poles within M of the stability boundary as unstable.")
    @Nullable Double margin;

    @Option(
        names = "--low-rank",
        description =
            "Use sparse solves and Gramian factors of low rank. A large sparse model takes this"
                + " route by itself.")
    boolean lowRank;

    @Option(names = "--dense", description = "Use dense matrices, whatever the model.")
    boolean dense;

    /** The routes that these options leave open, and any other one that needs dense matrices. */
    Routes routes(
        Model model, Inputs inputs, EngineCommand<?> command, @Nullable String denseOption)
        throws IOException {
      String needsDense =
          dense
              ? "--dense"
              : margin != null
                  ? "--margin"
                  : command.runsOnlyReference() ? "--engine reference" : denseOption;
      if (lowRank && needsDense != null) {
        throw new InvalidInputException("--low-rank", 0, "contradicts " + needsDense);
      }
      Model.Form<StateSpace> withMargin =
          () ->
              margin == null
                  ? model.dense().read()
                  : model.dense().read().withStabilityMargin(margin);
      return new Routes(
          new Model(
              model.interpretation(), model.order(), model.isSparse(), withMargin, model.sparse()),
          lowRank ? Route.LOW_RANK : needsDense != null ? Route.DENSE : null,
          command.crossCheck,
          inputs::warn,
          inputs.progress);
    }
  }

  /** Runs the job on the system or, if its E is singular, on that without the algebraic states. */
  static <T> T withRegularE(StateSpace system, Inputs inputs, Function<StateSpace, T> job) {
    try {
      return job.apply(system);
    } catch (SingularEquationException refusal) {
      StateSpace regular = withoutAlgebraicStates(system, inputs);
      if (regular.a().rows() == system.a().rows()) {
        throw refusal;
      }
      return job.apply(regular);
    }
  }

  /** Warns if there were any. */
  static StateSpace withoutAlgebraicStates(StateSpace system, Inputs inputs) {
    StateSpace regular = system.withoutAlgebraicStates();
    int eliminated = system.a().rows() - regular.a().rows();
    if (eliminated > 0) {
      inputs.warn(
          "E is singular. "
              + eliminated
              + " of the "
              + system.a().rows()
              + " states are algebraic, and have been eliminated.");
    }
    return regular;
  }

  /** Without a direct term, a D beside A is of no use. */
  Model read(Inputs inputs, FileCommand<?> command, @Nullable DirectTerm d) throws IOException {
    TimeDomain.Choice choice = command.timeChoice();
    Map<String, Operand> given = new HashMap<>();
    List<@Nullable String> files =
        Arrays.asList(fileA, fileB, fileC, d == null ? null : d.file, command.fileE);
    for (int k = 0; k < files.size(); k++) {
      String letter = "ABCDE".substring(k, k + 1);
      String file = files.get(k);
      if (file != null) {
        given.put(letter, inputs.operand(file, letter));
      }
    }
    if (!command.needsOutputs() && fileC == null) {
      inputs
          .orderWithoutOutputs(model, given.get("A"))
          .ifPresent(order -> given.put("C", Operand.identity(order)));
    }
    if (model != null) {
      return inputs.model(model, given, choice);
    }
    if (fileA == null) {
      throw Models.missing("A");
    }
    Model found = Models.of(given, inputs.timeDomain(fileA, choice));
    inputs.warnOfUnused(
        fileA,
        found.order(),
        (d != null && d.file == null ? "" : "D") + (command.fileE == null ? "" : "E"));
    return found;
  }
}
