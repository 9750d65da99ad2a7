package org.lyapunov4j.cli.results;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.script.ScriptFormat;

/** X, its gain and the poles of the closed loop. */
public final class RiccatiResult extends SolvedResult {
  private final RiccatiSolution solution;

  /** Its error is always given, since it has been measured. */
  public RiccatiResult(RiccatiSolution solution, boolean estimate) {
    super(
        solution.x(),
        new Figures(solution::residual, solution::error, by -> solution.accuracy()),
        new Asked(true, estimate, null));
    this.solution = solution;
  }

  @Override
  public String commentMark() {
    return ScriptFormat.COMMENT;
  }

  @Override
  public Map<String, Matrix> variables() {
    Map<String, Matrix> both = new LinkedHashMap<>(Map.of("X", matrix));
    both.put("K", solution.gain());
    return both;
  }

  @Override
  public Json json() {
    List<?> poles =
        solution.poles().stream().map(pole -> List.of(pole.real(), pole.imaginary())).toList();
    return new Json().with("x", matrix).with("k", solution.gain()).with("poles", poles);
  }

  /** The gain is shown even beside a file, whose format may have room for X alone. */
  @Override
  void printBody(TextOutput text) throws IOException {
    text.comment(
        "X, %s, and K, %s%s", Shape.of(matrix), Shape.of(solution.gain()), text.destination());
    Map<String, Matrix> shown = text.file() == null ? variables() : Map.of("K", solution.gain());
    if (text.isAbridged()) {
      for (Map.Entry<String, Matrix> each : shown.entrySet()) {
        text.out().println(each.getKey() + " =");
        text.printCorner(each.getValue());
      }
    } else {
      ScriptFormat.write(text.out(), shown);
    }
    List<Eigenvalue> poles = solution.poles();
    boolean cut = text.isAbridged() && poles.size() > TextOutput.ROWS;
    text.comment("closed-loop poles %s", cut ? poles.subList(0, TextOutput.ROWS) + " ..." : poles);
  }
}
