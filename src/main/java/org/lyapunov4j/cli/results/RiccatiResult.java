package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.complex.ComplexRiccatiSolution;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.script.ScriptFormat;

/** X, its gain and the poles of the closed loop. */
public final class RiccatiResult extends SolvedResult {
  private final Entries x;
  private final Entries gain;
  private final Supplier<List<Eigenvalue>> poles;

  private RiccatiResult(
      Entries x,
      Entries gain,
      Supplier<List<Eigenvalue>> poles,
      Figures figures,
      boolean estimate) {
    super(comparable(x), figures, new Asked(true, estimate, null));
    this.x = x;
    this.gain = gain;
    this.poles = poles;
  }

  /** With {@code estimate}, it has the figures of the condition. */
  public RiccatiResult(RiccatiSolution found, boolean estimate) {
    this(
        Entries.of(found.x()),
        Entries.of(found.gain()),
        found::poles,
        new Figures(found::residual, found::error, by -> found.accuracy()),
        estimate);
  }

  /** The same for complex data. */
  public RiccatiResult(ComplexRiccatiSolution found, boolean estimate) {
    this(
        Entries.of(found.x()),
        Entries.of(found.gain()),
        found::poles,
        new Figures(found::residual, found::error, by -> found.accuracy()),
        estimate);
  }

  @Override
  public String commentMark() {
    return ScriptFormat.COMMENT;
  }

  @Override
  public Map<String, Entries> variables() {
    Map<String, Entries> both = new LinkedHashMap<>(Map.of("X", x));
    both.put("K", gain);
    return both;
  }

  @Override
  public Json json() {
    List<?> pairs =
        poles.get().stream().map(pole -> List.of(pole.real(), pole.imaginary())).toList();
    return new Json().withEntries("x", x).withEntries("k", gain).with("poles", pairs);
  }

  /** The gain is shown even beside a file, whose format may have room for X alone. */
  @Override
  void printBody(TextOutput text) throws IOException {
    text.comment(
        "X, %s, and K, %s%s", Shape.of(x.real()), Shape.of(gain.real()), text.destination());
    Map<String, Entries> shown = text.file() == null ? variables() : Map.of("K", gain);
    if (text.isAbridged()) {
      for (Map.Entry<String, Entries> each : shown.entrySet()) {
        text.out().println(each.getKey() + " =");
        text.printCorner(each.getValue());
      }
    } else {
      ScriptFormat.write(text.out(), shown);
    }
    List<Eigenvalue> all = poles.get();
    boolean cut = text.isAbridged() && all.size() > TextOutput.ROWS;
    text.comment("closed-loop poles %s", cut ? all.subList(0, TextOutput.ROWS) + " ..." : all);
  }
}
