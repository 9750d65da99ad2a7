package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Usage;
import org.lyapunov4j.internal.formats.common.Variable;

/** Follows what a script does with its variables, for a model that no call defines. */
final class Uses {
  private static final Pattern CONTINUOUS = Pattern.compile("c2d|lqrd?|i?care");
  private static final Pattern DISCRETE = Pattern.compile("dlqr|i?dare");
  private static final Pattern ODE_SOLVER = Pattern.compile("ode(\\d++[a-z]*+)|lsode");

  /** These find something out about a model, and never make a part of one. */
  private static final Pattern ANALYSIS =
      Pattern.compile(
          "eigs?|svd|schur|jordan|pole|damp|roots|ctrb|obsv|d?lq[re]|lqrd|i?[cd]are|kalman|place|(tf|zpk)data");

  private static final List<String> DEFINING = List.of("A", "a", "B", "b");

  private final Workspace workspace;
  private final Map<Boolean, Usage.Sign> signs = new HashMap<>();

  /** The function handles that compute with the state matrix. */
  private final Set<String> handles = new HashSet<>();

  /** The outputs of later calls, each with the value that it had before. */
  private final Map<String, Optional<Value>> outputs = new LinkedHashMap<>();

  /** The operands of statements that divide by a matrix. */
  private final Set<Value> divided = new HashSet<>();

  private final List<String> warnings = new ArrayList<>();
  private int firstOverwrite;

  Uses(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Looks at a statement before its assignments take effect. */
  void inspect(List<Token> tokens, List<String> changed) {
    String state = workspace.has("A") ? "A" : "a";
    boolean hasState =
        tokens.stream()
            .anyMatch(
                token ->
                    token.isName()
                        && (token.text().equals(state) || handles.contains(token.text())));
    for (int k = 0; k + 3 < tokens.size() && hasState; k++) {
      String name = tokens.get(k).text();
      boolean takesState =
          tokens.get(k + 2).text().equals(state) && tokens.get(k + 3).text().matches("[,']|\\.'");
      boolean isDiscrete = DISCRETE.matcher(name).matches();
      if (tokens.get(k + 1).is("(")
          && !workspace.has(name)
          && (ODE_SOLVER.matcher(name).matches()
              || (takesState && (isDiscrete || CONTINUOUS.matcher(name).matches())))) {
        signs.putIfAbsent(
            isDiscrete,
            new Usage.Sign(
                isDiscrete,
                "the script gives " + state + " to " + name + " on line " + tokens.get(k).line()));
      }
    }
    if (tokens.stream()
        .anyMatch(token -> token.is("\\") || token.is("/") || token.text().equals("inv"))) {
      tokens.stream()
          .map(token -> workspace.values().get(token.text()))
          .filter(Objects::nonNull)
          .forEach(divided::add);
    }
    Token call = laterCall(tokens, changed);
    if (call == null) {
      changed.forEach(this::noteAssignment);
    } else {
      changed.forEach(name -> noteOutput(name, call));
    }
    if (hasState && tokens.size() > 2 && tokens.get(2).is("@")) {
      handles.addAll(changed);
    }
  }

  /** The function whose outputs the statement assigns, if those are no part of the model. */
  private @Nullable Token laterCall(List<Token> tokens, List<String> changed) {
    int equals =
        IntStream.range(0, tokens.size())
            .filter(k -> tokens.get(k).is("="))
            .findFirst()
            .orElse(tokens.size());
    if (equals + 2 >= tokens.size()
        || !tokens.get(equals + 2).is("(")
        || changed.stream().anyMatch(DEFINING::contains)
        || !has("A")) {
      return null;
    }
    Token call = tokens.get(equals + 1);
    boolean hasSeveralOutputs = tokens.get(0).is("[");
    boolean isWholeValue =
        ModelCalls.closing(tokens, equals + 2) == tokens.size() - 1
            && (hasSeveralOutputs || equals == 1);
    // One output of another function, as in E = blkdiag(M, I), is how a part of a model is made.
    boolean isLater =
        ANALYSIS.matcher(call.text()).matches() || (hasSeveralOutputs && has("B") && has("C"));
    return isWholeValue && isLater && !workspace.has(call.text()) ? call : null;
  }

  private boolean has(String letter) {
    return workspace.has(letter) || workspace.has(letter.toLowerCase(Locale.ROOT));
  }

  private void noteOutput(String name, Token call) {
    boolean matters = name.matches("(?i)[cde]") || Usage.isSampleTime(name);
    if (name.matches("[KkMm]") && !workspace.has(name)) {
      // A gain is no stiffness that has been overlooked.
      outputs.put(name, Optional.empty());
    }
    if (matters && !ANALYSIS.matcher(call.text()).matches()) {
      warnings.add(
          "line "
              + call.line()
              + ": "
              + name
              + " is an output of "
              + call.text()
              + ", and was not taken as a part of the model.");
    }
    if (matters
        && outputs.putIfAbsent(name, Optional.ofNullable(workspace.values().get(name))) == null
        && workspace.has(name)
        && firstOverwrite == 0) {
      firstOverwrite = call.line();
    }
  }

  void noteAssignment(String name) {
    outputs.remove(name);
    handles.remove(name);
    if (name.equals(workspace.has("A") ? "A" : "a") || name.equals("A")) {
      signs.clear();
    }
  }

  List<String> warnings() {
    return warnings;
  }

  /** At the end of the script. */
  Usage result() {
    outputs.keySet().removeIf(name -> !workspace.has(name));
    Set<String> foreign = new HashSet<>(outputs.keySet());
    Set<Value> sources =
        Value.sourcesOf(
            Stream.of("A", "B")
                .map(
                    letter ->
                        workspace
                            .values()
                            .getOrDefault(
                                letter, workspace.values().get(letter.toLowerCase(Locale.ROOT))))
                .filter(Objects::nonNull));
    Map<String, Value> kept = new LinkedHashMap<>();
    outputs.forEach((name, before) -> before.ifPresent(value -> kept.put(name, value)));
    for (String name : List.of("D", "d", "E", "e")) {
      Value value = outputs.containsKey(name) ? kept.get(name) : workspace.values().get(name);
      if (value != null && sources.contains(value) && isIngredient(name, value)) {
        foreign.add(name);
        kept.remove(name);
      }
    }
    Usage.Sign sign = signs.size() == 1 ? signs.values().iterator().next() : null;
    String remedy = saveLine(new Usage(foreign, List.of(), sign), kept.keySet());
    return new Usage(
        foreign,
        kept.entrySet().stream()
            .map(entry -> workspace.variable(entry.getKey(), entry.getValue(), () -> remedy))
            .toList(),
        sign);
  }

  /**
   * A scalar in A or B is a parameter. A matrix that has been divided out must not count a second
   * time.
   */
  private boolean isIngredient(String name, Value value) {
    try {
      if (Arithmetic.isScalar(value.get())) {
        return true;
      }
    } catch (FormatException unknown) {
      return false;
    }
    if (divided.contains(value)) {
      warnings.add(name + " has gone into A or B, and was not taken as a part of the model.");
    }
    return divided.contains(value);
  }

  /** The line that saves these variables, and all that the model is read from. */
  String saveLine(Usage usage, Collection<String> names) {
    Usage.Sign sign = usage.sign();
    boolean isContinuous = sign != null && !sign.isDiscrete();
    List<String> times =
        workspace.values().keySet().stream()
            .filter(name -> Usage.isSampleTime(name) && !isContinuous)
            .toList();
    Stream<String> letters =
        Stream.of("A", "B", "C", "D", "E", "M", "K")
            .flatMap(
                letter ->
                    Stream.of(
                        letter,
                        has("A") && !workspace.has("A")
                            ? letter.toLowerCase(Locale.ROOT)
                            : letter));
    List<String> saved =
        Stream.of(
                names.stream().map(name -> name.replaceFirst("\\..*", "")),
                Stream.concat(letters, times.stream())
                    .filter(name -> workspace.has(name) && !usage.foreign().contains(name)),
                usage.earlier().stream().map(Variable::name))
            .flatMap(each -> each)
            .distinct()
            .toList();
    boolean lacksTime =
        sign != null && sign.isDiscrete() && saved.stream().noneMatch(Usage::isSampleTime);
    return (lacksTime ? "Ts = -1; " : "")
        + "save('model.mat','"
        + String.join("','", saved)
        + (lacksTime ? "','Ts" : "")
        + "','-v7')"
        + (firstOverwrite > 0 ? ", before line " + firstOverwrite : "");
  }
}
