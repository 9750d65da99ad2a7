package org.lyapunov4j.internal.formats.script;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.text.Line;

/**
 * What one assignment gives a name. An expression is evaluated only if a matrix needs it, so the
 * rest of a script costs nothing and cannot be in the way.
 */
final class Value {
  /** Computes a matrix from values that have been evaluated. */
  interface Formula {
    Matrix evaluate() throws FormatException;
  }

  private final Collection<Value> operands;
  private final Formula formula;
  private @Nullable Entries written;
  private @Nullable Matrix matrix;
  private @Nullable FormatException fault;

  Value(Collection<Value> operands, Formula formula) {
    this.operands = operands;
    this.formula = formula;
  }

  static Value of(Matrix matrix) {
    return new Value(List.of(), () -> matrix);
  }

  /** A complex one can be read, but not computed with. */
  static Value of(Entries entries, Line line) {
    Value value =
        entries.imaginary() == null
            ? of(entries.real())
            : faulty(line.fault("this matrix is complex, and is not computed with"));
    value.written = entries;
    return value;
  }

  /** The numbers, if the script has written them out. */
  @Nullable Entries written() {
    return written;
  }

  static Value faulty(FormatException fault) {
    return new Value(
        List.of(),
        () -> {
          throw fault;
        });
  }

  Matrix get() throws FormatException {
    // A chain of assignments can be longer than the stack allows.
    Deque<Value> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Value next = pending.element();
      List<Value> waiting =
          next.isEvaluated()
              ? List.of()
              : next.operands.stream().filter(each -> !each.isEvaluated()).toList();
      if (waiting.isEmpty()) {
        pending.pop().evaluate();
      }
      waiting.forEach(pending::push);
    }
    if (matrix == null) {
      throw Objects.requireNonNull(fault);
    }
    return matrix;
  }

  /** All the values that these are made from, at any remove. */
  static Set<Value> sourcesOf(Stream<Value> results) {
    Set<Value> sources = new HashSet<>();
    Deque<Value> pending = new ArrayDeque<>(results.toList());
    while (!pending.isEmpty()) {
      pending.pop().operands.stream().filter(sources::add).forEach(pending::push);
    }
    return sources;
  }

  private boolean isEvaluated() {
    return matrix != null || fault != null;
  }

  private void evaluate() {
    try {
      if (!isEvaluated()) {
        matrix = formula.evaluate();
      }
    } catch (FormatException e) {
      fault = e;
    }
  }
}
