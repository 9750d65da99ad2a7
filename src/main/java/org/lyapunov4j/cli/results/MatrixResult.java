package org.lyapunov4j.cli.results;

import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lyapunov4j.Factor;
import org.lyapunov4j.LowRankFactor;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Solution;
import org.lyapunov4j.cli.output.Json;
import org.lyapunov4j.cli.output.TextOutput;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** The X, U or Z of a Lyapunov or Sylvester equation. */
public final class MatrixResult extends SolvedResult {
  private final String name;
  private final Supplier<Matrix> solution;

  /** X. */
  public MatrixResult(Solution found, Asked asked) {
    super(
        found.x(),
        new Figures(
            found::residual,
            found::error,
            by -> by == null ? found.accuracy() : found.accuracy(by)),
        asked);
    this.name = "X";
    this.solution = found::x;
  }

  /** U. */
  public MatrixResult(Factor found, Asked asked) {
    super(
        found.u(),
        new Figures(
            found::residual,
            found::error,
            by -> by == null ? found.accuracy() : found.accuracy(by)),
        asked);
    this.name = "U";
    this.solution = found::x;
  }

  /** Z, whose error is not known. */
  public MatrixResult(LowRankFactor found) {
    super(
        found.z(),
        new Figures(found::residual, () -> Double.NaN, null),
        new Asked(false, false, null));
    this.name = "Z";
    this.solution = () -> matrix.times(matrix.transposed());
  }

  /** A thin factor does not resolve the small entries of X. */
  @Override
  Difference differenceFrom(SolvedResult reference) {
    return name.equals("Z")
        ? Difference.ofEntries(comparable(), reference.comparable())
        : super.differenceFrom(reference);
  }

  /** The factors of one X can differ widely. */
  @Override
  Matrix comparable() {
    return solution.get();
  }

  @Override
  public Map<String, Matrix> variables() {
    return Map.of(name, matrix);
  }

  @Override
  public Json json() {
    return new Json().with(name.toLowerCase(Locale.ROOT), matrix);
  }

  @Override
  void printBody(TextOutput text) {
    text.comment("%s, %s%s", name, Shape.of(matrix), text.destination());
    if (text.file() == null && text.isAbridged()) {
      text.printCorner(matrix);
    } else if (text.file() == null) {
      IntStream.range(0, matrix.rows())
          .forEach(i -> text.out().println(TableFormat.row(matrix, i, " ")));
    }
  }
}
