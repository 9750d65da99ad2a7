package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.ModelCall;
import org.lyapunov4j.internal.formats.common.Variable;

/**
 * Finds the call of {@code ss} or {@code dss} that defines a script's model, and names the others.
 */
final class ModelCalls {
  private static final Pattern MAKES_MODEL =
      Pattern.compile(
          "d?ss|tf|zpk|c2d|d2[cd]|ss2ss|feedback|series|parallel|connect|minreal|balreal|balred|modred|canon");
  private static final Pattern ONLY_A_LABEL =
      Pattern.compile(
          "(?i)(state|input|output|st|in|out)(n|names?|units?|group)|name|notes|userdata|timeunit|scaled");
  private static final int MOST_NAMED = 5;
  private static final int MOST_COEFFICIENTS = 1000;

  private final Workspace workspace;
  private final Map<String, Value> arguments = new LinkedHashMap<>();

  /** The letters whose variable was passed as it is, and has not been assigned to since. */
  private final Set<String> passed = new HashSet<>();

  private final List<String> warnings = new ArrayList<>();
  private final Set<String> others = new LinkedHashSet<>();
  private final List<String> changesOfTransfer = new ArrayList<>();
  private @Nullable Token defining;
  private String target = "";
  private @Nullable Transfer transfer;

  /** The first statement such as {@code G = tf(num, den)}, with its arguments. */
  private record Transfer(String target, Token name, List<Value> arguments) {}

  ModelCalls(Workspace workspace) {
    this.workspace = workspace;
  }

  /**
   * Looks at a statement before its assignment takes effect.
   *
   * @param block the keyword of the block that it lies in, or null
   */
  void inspect(List<Token> tokens, @Nullable Token block) {
    Token first = tokens.get(0);
    if (!target.isEmpty()
        && first.text().startsWith(target + ".")
        && tokens.stream().anyMatch(Token::assigns)
        && first.text().matches("(?i).*\\.([a-e]|ts)")) {
      others.add(first.text() + " on line " + first.line());
    }
    if (transfer != null
        && defining == null
        && first.text().replaceFirst("\\..*", "").equals(transfer.target)
        && tokens.stream().anyMatch(Token::assigns)) {
      changesOfTransfer.add(first.text() + " on line " + first.line());
    }
    for (int k = 0; k + 1 < tokens.size(); k++) {
      Token name = tokens.get(k);
      if (!name.isName()
          || !tokens.get(k + 1).is("(")
          || !MAKES_MODEL.matcher(name.text()).matches()
          || workspace.has(name.text())) {
        continue;
      }
      if (transfer == null
          && block == null
          && k == 2
          && name.text().equals("tf")
          && tokens.get(1).is("=")
          && closing(tokens, 3) == tokens.size() - 1) {
        List<List<Token>> polynomials = split(tokens, 4);
        if (polynomials.size() > 1 && polynomials.size() < 4) {
          transfer =
              new Transfer(
                  first.text(),
                  name,
                  polynomials.stream()
                      .map(argument -> workspace.bind(argument, name.line()))
                      .toList());
        }
      }
      List<List<Token>> given =
          defining == null && name.text().matches("d?ss") ? split(tokens, k + 2) : List.of();
      int positional =
          (int) given.stream().takeWhile(argument -> property(argument) == null).count();
      if (positional < 3) {
        others.add(name.text() + " on line " + name.line());
      } else {
        defining = name;
        target = k == 2 && tokens.get(1).is("=") ? first.text() : "";
        readPositional(name, given.subList(0, positional));
        readProperties(name, given.subList(positional, given.size()));
        if (block != null) {
          refuse(
              name.fault(
                  name.text()
                      + " is called inside the "
                      + block.text()
                      + " of line "
                      + block.line()
                      + ", which is not run"));
        }
      }
    }
  }

  /** The place of the bracket that closes the one at a place, or else the end. */
  static int closing(List<Token> tokens, int opening) {
    int k = opening;
    for (int depth = 1; depth > 0 && ++k < tokens.size(); ) {
      depth += tokens.get(k).nesting();
    }
    return k;
  }

  /** The arguments of a call, from the token after its opening parenthesis. */
  static List<List<Token>> split(List<Token> tokens, int start) {
    List<List<Token>> found = new ArrayList<>();
    int from = start;
    int depth = 0;
    for (int k = start; k < tokens.size() && depth >= 0; k++) {
      depth += tokens.get(k).nesting();
      if (depth < 0 || (depth == 0 && tokens.get(k).is(","))) {
        found.add(tokens.subList(from, k));
        from = k + 1;
      }
      from += from == k && tokens.get(k).is(Token.LINE_END) ? 1 : 0;
    }
    return found;
  }

  /** The name in {@code 'Ts'} or in {@code Ts=0.1}, or null for any other argument. */
  private static @Nullable String property(List<Token> argument) {
    String first = argument.isEmpty() ? "" : argument.get(0).text();
    if (argument.size() > 1 && argument.get(1).is("=")) {
      return first;
    }
    boolean isString = argument.size() == 1 && argument.get(0).kind() == Token.Kind.STRING;
    return isString ? first.substring(1, first.length() - 1) : null;
  }

  private void readPositional(Token name, List<List<Token>> given) {
    List<String> letters =
        name.text().equals("ss")
            ? List.of("A", "B", "C", "D", "Ts")
            : List.of("A", "B", "C", "D", "E", "Ts");
    for (int k = 0; k < Math.min(given.size(), letters.size()); k++) {
      take(letters.get(k), given.get(k), name);
    }
    if (given.size() > letters.size()) {
      refuse(
          name.fault(name.text() + " has more than " + letters.size() + " matrices and numbers"));
    }
  }

  private void readProperties(Token name, List<List<Token>> given) {
    for (int k = 0; k < given.size(); k++) {
      List<Token> argument = given.get(k);
      String property = property(argument);
      if (property == null || (argument.size() == 1 && k + 1 == given.size())) {
        refuse(
            name.fault(
                "the properties of " + name.text() + " are not pairs of a name and a value"));
        return;
      }
      List<Token> value =
          argument.size() == 1 ? given.get(++k) : argument.subList(2, argument.size());
      if (property.matches("(?i)ts(am)?|e")) {
        take(property.length() == 1 ? "E" : "Ts", value, name);
      } else if (!ONLY_A_LABEL.matcher(property).matches()) {
        warnings.add(
            "line "
                + name.line()
                + ": the property "
                + Text.quoted(property)
                + " of the model was not used.");
      }
    }
  }

  private void take(String letter, List<Token> expression, Token name) {
    boolean isOwnName = expression.size() == 1 && expression.get(0).text().equals(letter);
    if (isOwnName && workspace.has(letter)) {
      passed.add(letter);
    } else if (isOwnName && letter.equals("D") && workspace.doubt() == null) {
      warnings.add("line " + name.line() + ": D has no value here, and was taken as zero.");
      return;
    }
    Value value = workspace.bind(expression, name.line());
    arguments.put(letter, letter.equals("Ts") ? asSampleTime(value) : value);
  }

  /** An empty one is MATLAB's other mark for discrete time with an open sample time. */
  private static Value asSampleTime(Value value) {
    return new Value(
        List.of(value),
        () -> Shape.of(value.get()).entries() == 0 ? Arithmetic.scalar(-1) : value.get());
  }

  private void refuse(FormatException fault) {
    arguments.replaceAll((letter, value) -> Value.faulty(fault));
  }

  /** At the end of the script, a transfer function is the model if there is no other. */
  void finish() {
    Transfer only = transfer;
    if (defining != null
        || only == null
        || (workspace.has("M") && workspace.has("K") && workspace.has("B"))
        || (workspace.has("A") && workspace.has("B"))
        || (workspace.has("a") && workspace.has("b") && workspace.has("c") && workspace.has("d"))) {
      return;
    }
    defining = only.name;
    target = only.target;
    others.remove("tf on line " + only.name.line());
    others.addAll(changesOfTransfer);
    Map.<String, Function<StateSpace, Matrix>>of(
            "A", StateSpace::a, "B", StateSpace::b, "C", StateSpace::c, "D", StateSpace::d)
        .forEach(
            (letter, part) ->
                arguments.put(
                    letter, new Value(only.arguments, () -> part.apply(realization(only)))));
    if (only.arguments.size() == 3) {
      arguments.put("Ts", asSampleTime(only.arguments.get(2)));
    }
  }

  private static StateSpace realization(Transfer call) throws FormatException {
    Matrix numerator = call.arguments.get(0).get();
    Matrix denominator = call.arguments.get(1).get();
    if (numerator.rows() != 1
        || denominator.rows() != 1
        || denominator.columns() > MOST_COEFFICIENTS) {
      throw call.name.fault(
          "tf is evaluated only for two rows of up to " + MOST_COEFFICIENTS + " coefficients");
    }
    try {
      return StateSpace.ofTransferFunction(numerator.toColumnMajor(), denominator.toColumnMajor());
    } catch (InvalidInputException refusal) {
      throw call.name.fault("the " + String.valueOf(refusal.getMessage()).replaceFirst("\\.$", ""));
    }
  }

  boolean hasModel() {
    return defining != null;
  }

  /** The call's sample time, if it has one. */
  @Nullable Value sampleTime() {
    return arguments.get("Ts");
  }

  /** For whoever takes the model from the call, or else from the variables. */
  List<String> warnings() {
    List<String> named =
        others.stream().filter(call -> defining != null || call.matches("d?ss on .*")).toList();
    if (named.isEmpty()) {
      return warnings;
    }
    String list =
        named.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
            + (named.size() > MOST_NAMED ? ", and " + (named.size() - MOST_NAMED) + " more" : "");
    String sentence =
        defining == null
            ? list + " was not evaluated. The model is made of the variables A, B, C, D and E."
            : "the model is that of "
                + describe(defining)
                + ". Further models were not read: "
                + list
                + ".";
    return Stream.concat(warnings.stream(), Stream.of(sentence)).toList();
  }

  private static String describe(Token call) {
    return "the call of " + call.text() + " on line " + call.line();
  }

  void noteAssignment(String name) {
    passed.remove(name);
  }

  /** What is known at the end of the script. */
  @Nullable ModelCall result() {
    if (defining == null) {
      return null;
    }
    Set<String> displaced =
        Stream.of("A", "B", "C", "D", "E")
            .filter(letter -> workspace.has(letter) && !passed.contains(letter))
            .collect(Collectors.toSet());
    String remedy =
        "[A,B,C,D,E,Ts] = dssdata("
            + (target.isEmpty() ? "sys" : target)
            + "); save('model.mat','A','B','C','D','E','Ts','-v7')";
    List<Variable> given = new ArrayList<>();
    arguments.forEach(
        (letter, value) -> given.add(workspace.variable(letter, value, () -> remedy)));
    return new ModelCall(describe(defining), target, given, displaced);
  }
}
