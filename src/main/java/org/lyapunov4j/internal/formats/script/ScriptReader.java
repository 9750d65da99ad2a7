package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Listing;
import org.lyapunov4j.internal.formats.common.Usage;
import org.lyapunov4j.internal.formats.common.Variable;
import org.lyapunov4j.internal.formats.text.Line;

/**
 * Goes through the statements of a script once. An assignment to a name binds its expression. Any
 * other statement is skipped, and makes faulty the variables that it could have changed.
 */
final class ScriptReader {
  private static final Pattern ASSIGNED_BRACKET =
      Pattern.compile("\\s*+(" + ScriptFormat.NAME + ")\\s*+=\\s*+\\[.*");

  private final Workspace workspace = new Workspace();
  private final Blocks blocks = new Blocks();
  private final ModelCalls calls = new ModelCalls(workspace);
  private final Uses uses = new Uses(workspace);
  private final BracketFormat.Dialect dialect;
  private boolean started;

  ScriptReader(BracketFormat.Dialect dialect) {
    this.dialect = dialect;
  }

  Listing read(Splitter.Result script) throws FormatException {
    for (Statement statement : script.statements()) {
      if (!blocks.isOpen() && statement.first().text().strip().equals("return")) {
        return listing();
      }
      read(statement);
    }
    if (script.unclosed() != null) {
      if (!calls.hasModel()) {
        throw script.unclosed();
      }
      workspace.spoilAll(script.unclosed());
    }
    Token unclosed = blocks.unclosed();
    if (unclosed != null) {
      workspace.spoilAll(unclosed.fault("this " + unclosed.text() + " has no end"));
    }
    return listing();
  }

  private void read(Statement statement) throws FormatException {
    if (!blocks.isOpen() && readPlainMatrix(statement)) {
      return;
    }
    List<Token> tokens = Token.split(statement);
    if (tokens.isEmpty() || isTitle(statement, tokens)) {
      return;
    }
    Token first = tokens.get(0);
    if (first.text().equals("function")) {
      if (!started) {
        throw Workspace.withRemedy(
            first.fault("this is a function, which is not evaluated"),
            uses.saveLine(uses.result(), List.of("A", "B", "C")));
      }
      int equals =
          IntStream.range(0, tokens.size())
              .filter(k -> tokens.get(k).is("="))
              .findFirst()
              .orElse(0);
      workspace.defineFunction(tokens.get(Math.min(equals + 1, tokens.size() - 1)));
    }
    started = true;
    Token around = blocks.enter(tokens);
    int start = 0;
    while (start + 1 < tokens.size() && Blocks.takesNothing(tokens.get(start))) {
      start++;
    }
    if (around == null || !around.text().equals("function")) {
      interpret(statement, tokens.subList(start, tokens.size()), around);
    } else if (tokens.stream().anyMatch(token -> token.text().matches("assignin|evalin"))) {
      workspace.spoilAll(notEvaluated(statement));
    }
  }

  /** Words above the first variable, as a table may have them. */
  private boolean isTitle(Statement statement, List<Token> tokens) {
    return !started
        && !Blocks.isKeyword(tokens.get(0))
        && !tokens.get(0).text().matches("load|run|source|eval.*|global")
        && !statement.text().matches(".*[\\d\\[=(].*");
  }

  /** The quick way for a matrix of plain numbers. False if the statement is anything else. */
  private boolean readPlainMatrix(Statement statement) throws FormatException {
    Line line = statement.first();
    if (line.text().stripLeading().startsWith("[") && !statement.text().contains("=")) {
      if (!workspace.values().isEmpty()) {
        workspace.spoilAll(
            line.fault("a second matrix starts here. Name each one, as in B = [1 2]"));
      } else {
        assign("", Value.of(BracketFormat.read(statement, BracketFormat.Dialect.ANY), line));
      }
      return true;
    }
    Matcher assignment = ASSIGNED_BRACKET.matcher(line.text());
    if (!assignment.matches()) {
      return false;
    }
    try {
      assign(assignment.group(1), Value.of(BracketFormat.read(statement, dialect), line));
      uses.noteAssignment(assignment.group(1));
      return true;
    } catch (FormatException notPlain) {
      return false;
    }
  }

  private void interpret(Statement statement, List<Token> tokens, @Nullable Token around) {
    Token first = tokens.get(0);
    List<String> changed = Effects.changedNames(tokens);
    if (!Effects.isCommand(tokens)) {
      calls.inspect(tokens, around);
    }
    uses.inspect(tokens, changed);
    if (first.text().matches("clear(vars)?") && changed.isEmpty()) {
      clear(statement, around);
    } else if (Effects.isUntraceable(tokens, workspace)) {
      workspace.spoilAll(notEvaluated(statement));
    } else if (around == null
        && changed.size() == 1
        && first.isName()
        && tokens.size() > 1
        && tokens.get(1).is("=")) {
      assign(first.text(), workspace.bind(tokens.subList(2, tokens.size()), first.line()));
      return;
    } else if (around == null && changed.size() == 1 && assignsToPart(tokens)) {
      assign(first.text(), workspace.bindAssignment(tokens, first.line()));
      return;
    }
    for (String name : changed) {
      calls.noteAssignment(name);
      workspace.spoil(
          name,
          around == null
              ? statement
                  .first()
                  .fault(
                      Text.quoted(statement.text()) + " changes " + name + ", and is not evaluated")
              : statement
                  .first()
                  .fault(
                      name
                          + " is changed inside the "
                          + around.text()
                          + " of line "
                          + around.line()
                          + ", which is not run"));
    }
  }

  private static boolean assignsToPart(List<Token> tokens) {
    int next =
        tokens.size() > 1 && tokens.get(0).isName() && tokens.get(1).is("(")
            ? ModelCalls.closing(tokens, 1) + 1
            : tokens.size();
    return next < tokens.size() && tokens.get(next).is("=");
  }

  private void assign(String name, Value value) {
    started = true;
    calls.noteAssignment(name);
    workspace.assign(name, value);
  }

  private void clear(Statement statement, @Nullable Token around) {
    String arguments =
        statement.text().replaceFirst(".*?clear(vars)?", "").replaceAll("[()',\"]", " ").strip();
    boolean all = arguments.matches("((-?all|variables|-v)( .*)?)?");
    if (all && around == null) {
      workspace.clearAll();
    } else if (!all && arguments.matches("[\\w ]+")) {
      for (String name : arguments.split(" +", -1)) {
        if (around == null) {
          workspace.clear(name);
        } else if (workspace.has(name)) {
          workspace.spoil(name, notEvaluated(statement));
        }
      }
    } else if (!workspace.values().isEmpty()) {
      workspace.spoilAll(notEvaluated(statement));
    }
  }

  private static FormatException notEvaluated(Statement statement) {
    Line line = statement.first();
    return Character.isLetter(line.text().strip().charAt(0))
        ? line.fault(Text.quoted(statement.text()) + " could change a matrix, and is not evaluated")
        : line.fault(Text.quoted(line.words().get(0)) + " stands outside the brackets");
  }

  private Listing listing() throws FormatException {
    calls.finish();
    FormatException doubt = workspace.doubt();
    // Without a call, a variable that the script does not show could be the model's E or Ts.
    if (doubt != null && !calls.hasModel()) {
      throw workspace.has("")
          ? doubt
          : Workspace.withRemedy(doubt, uses.saveLine(uses.result(), List.of("A", "B", "C")));
    }
    Map<String, Value> values = new LinkedHashMap<>(workspace.values());
    Value time = calls.sampleTime();
    if (time != null) {
      values.putIfAbsent("Ts", time);
    }
    Usage usage = calls.hasModel() ? Usage.NONE : uses.result();
    List<Variable> variables = new ArrayList<>();
    values.forEach(
        (name, value) ->
            variables.add(
                workspace.variable(name, value, () -> uses.saveLine(usage, List.of(name)))));
    return new Listing(
        variables,
        calls.result(),
        Stream.concat(
                calls.warnings().stream(),
                calls.hasModel() ? Stream.empty() : uses.warnings().stream())
            .toList(),
        usage);
  }
}
