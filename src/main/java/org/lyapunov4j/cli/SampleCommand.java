package org.lyapunov4j.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.script.ScriptFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
final class SampleCommand extends FileCommand {
  @Mixin ModelOptions model = new ModelOptions();

  @Option(names = "-D", paramLabel = "FILE", description = ModelOptions.DIRECT_TERM)
  @Nullable String fileD;

  @Option(names = "--time", paramLabel = "T", required = true, description = "The sample time.")
  double time;

  @Option(names = "-o", paramLabel = "FILE", description = ComputeCommand.OUTPUT)
  @Nullable Path outputOption;

  SampleCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    boolean piped = outputOption != null && outputOption.toString().equals(Streams.DASH);
    Path output = piped ? null : outputOption;
    Models.Model given;
    StateSpace sampled;
    double seconds;
    try (Progress progress = new Progress(streams)) {
      if (output != null) {
        Output.forModel(output);
        AtomicFile.requireWritable(output);
      }
      Inputs inputs = inputs();
      given = model.read(inputs, fileD, fileE, timeChoice(), /* needsD= */ true);
      if (output != null) {
        inputs.protect("-o", output);
      }
      load(progress);
      progress.stage("Sampling");
      long start = System.nanoTime();
      sampled = ModelOptions.withRegularE(given.system(), inputs, system -> system.sampled(time));
      seconds = (System.nanoTime() - start) / 1e9;
      if (output != null) {
        Output.forModel(output).write(Models.variablesOf(sampled));
      }
    }
    Interpretation interpretation = given.interpretation();
    if (isUnseenGuess(interpretation)) {
      tell(interpretation);
    }
    PrintWriter out = streams.out();
    if (json) {
      out.print("{\"dt\": " + time);
      Report.printJson(out, sampled);
      out.println(
          Report.json(interpretation) + ", \"engine\": \"fast\", \"seconds\": " + seconds + "}");
      return Lyap.DONE;
    }
    comment("order " + sampled.a().rows() + ", sampled every " + time + Report.destination(output));
    if (output == null
        && streams.outIsTerminal()
        && !piped
        && sampled.a().rows() > Report.TERMINAL_COLUMNS) {
      comment(Report.TOO_LARGE);
    } else if (output == null) {
      ScriptFormat.write(out, Models.variablesOf(sampled));
    }
    comment(String.format(Locale.ROOT, "read in %s; %.3f s", interpretation.describe(), seconds));
    return Lyap.DONE;
  }

  private void comment(String text) {
    streams.out().println(ScriptFormat.COMMENT + " " + Text.onOneLine(text));
  }
}
