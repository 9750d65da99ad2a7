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
import org.lyapunov4j.complex.ComplexFactor;
import org.lyapunov4j.complex.ComplexSolution;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** The X, U or Z of a Lyapunov or Sylvester equation. */
public final class MatrixResult extends SolvedResult {
  private final String name;
  private final Entries entries;
  private final Supplier<Entries> solution;

  private MatrixResult(
      String name, Entries entries, Supplier<Entries> solution, Figures figures, Asked asked) {
    super(comparable(entries), figures, asked);
    this.name = name;
    this.entries = entries;
    this.solution = solution;
  }

  /** X. */
  public MatrixResult(Solution found, Asked asked) {
    this(
        "X",
        Entries.of(found.x()),
        () -> Entries.of(found.x()),
        Figures.of(found::residual, found::error, found::accuracy, found::accuracy),
        asked);
  }

  /** A complex X. */
  public MatrixResult(ComplexSolution found, Asked asked) {
    this(
        "X",
        Entries.of(found.x()),
        () -> Entries.of(found.x()),
        Figures.of(found::residual, found::error, found::accuracy, found::accuracy),
        asked);
  }

  /** U. */
  public MatrixResult(Factor found, Asked asked) {
    this(
        "U",
        Entries.of(found.u()),
        () -> Entries.of(found.x()),
        Figures.of(found::residual, found::error, found::accuracy, found::accuracy),
        asked);
  }

  /** A complex U. */
  public MatrixResult(ComplexFactor found, Asked asked) {
    this(
        "U",
        Entries.of(found.u()),
        () -> Entries.of(found.x()),
        Figures.of(found::residual, found::error, found::accuracy, found::accuracy),
        asked);
  }

  /** Z, whose error is not known. */
  public MatrixResult(LowRankFactor found) {
    this(
        "Z",
        Entries.of(found.z()),
        () -> Entries.of(found.z().times(found.z().transposed())),
        new Figures(found::residual, () -> Double.NaN, null),
        new Asked(false, false, null));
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
    return comparable(solution.get());
  }

  @Override
  public Map<String, Entries> variables() {
    return Map.of(name, entries);
  }

  @Override
  public Json json() {
    return new Json().withEntries(name.toLowerCase(Locale.ROOT), entries);
  }

  @Override
  void printBody(TextOutput text) {
    text.comment("%s, %s%s", name, Shape.of(entries.real()), text.destination());
    if (text.file() == null && text.isAbridged()) {
      text.printCorner(entries);
    } else if (text.file() == null) {
      IntStream.range(0, entries.real().rows())
          .forEach(i -> text.out().println(TableFormat.row(entries, i, " ")));
    }
  }
}
