package org.lyapunov4j.internal.formats.script;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Variable;

/** The variables of a script at the statement that has been reached. */
final class Workspace {
  private final Map<String, Value> values = new LinkedHashMap<>();
  private final NavigableSet<String> sortedNames = new TreeSet<>();

  /** Those that have been assigned since everything was last in doubt. */
  private final Set<String> sound = new HashSet<>();

  private final Map<String, Value> functions = new HashMap<>();
  private final Arithmetic arithmetic = new Arithmetic();
  private @Nullable FormatException doubt;

  /** In the order of their first assignment. */
  Map<String, Value> values() {
    return Collections.unmodifiableMap(values);
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** The last statement that could have assigned to any name. */
  @Nullable FormatException doubt() {
    return doubt;
  }

  void assign(String name, Value value) {
    fieldsOf(name).forEach(this::remove);
    put(name, value);
  }

  /** For a name, and its fields, that a statement has changed in an unknown way. */
  void spoil(String name, FormatException fault) {
    fieldsOf(name).forEach(field -> put(field, Value.faulty(fault)));
    put(name, Value.faulty(fault));
  }

  void spoilAll(FormatException fault) {
    sound.forEach(name -> values.put(name, Value.faulty(fault)));
    sound.clear();
    doubt = fault;
  }

  void clear(String name) {
    fieldsOf(name).forEach(this::remove);
    remove(name);
  }

  void clearAll() {
    List.copyOf(values.keySet()).forEach(this::remove);
    doubt = null;
  }

  /** A function of the script hides one of ours, also in the lines above it. */
  void defineFunction(Token name) {
    functions.put(
        name.text(), Value.faulty(name.fault("the function " + name.text() + " is not evaluated")));
  }

  /** The expression with the values that its names have now. */
  Value bind(List<Token> tokens, int line) {
    return bind(tokens, scope -> Expression.evaluate(tokens, line, scope, arithmetic));
  }

  /** The same for a whole statement that assigns to a part of a variable. */
  Value bindAssignment(List<Token> tokens, int line) {
    return bind(tokens, scope -> Expression.evaluateAssignment(tokens, line, scope, arithmetic));
  }

  private interface Evaluation {
    Matrix in(Expression.Scope scope) throws FormatException;
  }

  private Value bind(List<Token> tokens, Evaluation evaluation) {
    Map<String, Value> operands = new HashMap<>();
    for (Token token : tokens) {
      Value known = token.isName() ? values.get(token.text()) : null;
      if (known != null) {
        operands.put(token.text(), known);
      } else if (token.isName() && doubt != null && !Functions.has(token.text())) {
        operands.put(token.text(), Value.faulty(doubt));
      }
    }
    Expression.Scope scope =
        name -> {
          Value value = operands.getOrDefault(name.text(), functions.get(name.text()));
          return value == null ? null : value.get();
        };
    return new Value(operands.values(), () -> evaluation.in(scope));
  }

  /** Its refusal ends with the remedy, which is a line of MATLAB. */
  Variable variable(String name, Value value, Supplier<String> remedy) {
    Entries written = value.written();
    if (written != null) {
      return new Variable(name, written);
    }
    return new Variable(
        name,
        () -> {
          // Values keep their results and share one budget, and a file may be shared by threads.
          synchronized (this) {
            try {
              return value.get();
            } catch (FormatException fault) {
              throw withRemedy(fault, remedy.get());
            }
          }
        });
  }

  static FormatException withRemedy(FormatException fault, String remedy) {
    return new FormatException(
        fault.getMessage()
            + ". Run the script in MATLAB or Octave, and read the file that this saves: "
            + remedy,
        fault);
  }

  private List<String> fieldsOf(String name) {
    return List.copyOf(sortedNames.subSet(name + ".", name + (char) ('.' + 1)));
  }

  private void put(String name, Value value) {
    values.put(name, value);
    sortedNames.add(name);
    sound.add(name);
  }

  private void remove(String name) {
    values.remove(name);
    sortedNames.remove(name);
    sound.remove(name);
  }
}
