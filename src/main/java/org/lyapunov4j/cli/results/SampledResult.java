package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.Map;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.script.ScriptFormat;

/** A sampled model. */
public record SampledResult(StateSpace system) implements Result<SampledResult> {
  @Override
  public Json json() {
    return new Json().with("dt", system.sampleTime()).with(system);
  }

  @Override
  public void print(TextOutput text, Report<SampledResult> report) throws IOException {
    text.comment(
        "order %d, sampled every %s%s", system.a().rows(), system.sampleTime(), text.destination());
    text.printModel(system);
    text.comment("read in %s; %.3f s", report.interpretation.describe(), report.chosen.seconds());
  }

  @Override
  public String commentMark() {
    return ScriptFormat.COMMENT;
  }

  @Override
  public Map<String, Entries> variables() {
    return Models.variablesOf(system);
  }
}
