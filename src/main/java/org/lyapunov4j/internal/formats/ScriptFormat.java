package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.files.Text;

/**
 * Simple MATLAB scripts, and a matrix in brackets on its own. Nothing is evaluated: a variable that
 * a statement may have changed is refused with that statement's line, if it is asked for.
 */
final class ScriptFormat {
  private static final String NAME = "[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+){0,8}+";
  private static final Pattern OPENING =
      Pattern.compile(
          "(?:^\\s*+|(?:^|[;,])\\s*+"
              + NAME
              + "\\s*+=\\s*+)\\[\\s*+(?:$|[-+.\\d\\[\\]]|(?i:nan|inf))");
  private static final Pattern SCALAR = Pattern.compile("\\s*+" + NAME + "\\s*+=\\s*+[-+.\\d].*");
  private static final Pattern PLAIN_ASSIGNMENT =
      Pattern.compile("(" + NAME + ")\\s*+=(?!=)\\s*+(.*)");
  private static final Pattern OTHER_ASSIGNMENT =
      Pattern.compile(
          "(?:\\+\\+|--)("
              + NAME
              + ")|("
              + NAME
              + "|\\[[\\w\\s,~.(){}:]*+\\])\\s*+(?:\\+\\+|--|(?:[.({][^'\"]*[)}\\w])?\\s*+\\.?[-+*/\\\\^|&]?=(?!=).*)");
  private static final Pattern UNTRACEABLE =
      Pattern.compile(
          "(?:if|for|parfor|while|do|switch|try|unwind_protect|function|return|global|load|run|source|eval|evalc|evalin|assignin|feval)\\b.*");
  private static final Pattern HARMLESS_COMMAND =
      Pattern.compile(
          "(?:clc|clf|close|format|figure|hold|grid|axis|more|pkg|warning|tic|toc|who|whos|disp|save|echo|pause|drawnow|addpath|legend)\\b.*");
  private static final Pattern CLEAR = Pattern.compile("clear(?:vars)?\\b\\s*+(.*)");
  private static final Pattern SYSTEM =
      Pattern.compile(
          "ss\\(A,B,C,(?:D|0|\\[\\])(?:,([^,]+))?\\)|dss\\(A,B,C,(?:D|0|\\[\\]),E(?:,([^,]+))?\\)");

  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Reading reading;

  private ScriptFormat(Reading reading) {
    this.reading = reading;
  }

  /** A table may have a title such as {@code n = 3}. */
  static boolean recognizes(List<Line> content) {
    return content.stream()
            .anyMatch(line -> line.text().indexOf('[') >= 0 && OPENING.matcher(line.text()).find())
        || (content.stream().anyMatch(line -> SCALAR.matcher(line.text()).matches())
            && content.stream()
                .allMatch(line -> Character.isLetter(line.text().strip().charAt(0))));
  }

  static List<Variable> list(List<Line> lines, Reading reading) throws FormatException {
    ScriptFormat script = new ScriptFormat(reading);
    for (Statement statement : Statement.split(lines)) {
      script.read(statement);
    }
    return List.copyOf(script.variables.values());
  }

  private void read(Statement statement) throws FormatException {
    String text = statement.text();
    Line line = statement.first();
    Matcher plain = PLAIN_ASSIGNMENT.matcher(text);
    Matcher other = OTHER_ASSIGNMENT.matcher(text);
    Matcher clear = CLEAR.matcher(text);
    if (plain.matches()) {
      assign(plain.group(1), plain.group(2), statement);
    } else if (UNTRACEABLE.matcher(text).matches()) {
      throw notUnderstood(statement);
    } else if (other.matches()) {
      for (String name : other.group(other.group(1) == null ? 2 : 1).split("[^\\w.]+", -1)) {
        spoil(name, notUnderstood(statement));
      }
    } else if (text.startsWith("[")) {
      if (!variables.isEmpty()) {
        throw line.fault("a second matrix starts here. Name each one, as in B = [1 2]");
      }
      Matrix matrix = BracketFormat.read(statement.pieces());
      variables.put("", new Variable("", () -> matrix));
    } else if (clear.matches()) {
      clear(clear.group(1), statement);
    } else if (!isHarmless(text)) {
      throw Character.isLetter(text.charAt(0))
          ? notUnderstood(statement)
          : line.fault(
              Text.quoted(line.words().get(0))
                  + " stands outside the brackets, and expressions are not evaluated");
    }
  }

  /** A bare word may run another script. A call with arguments cannot change them. */
  private boolean isHarmless(String text) {
    boolean isTitle = variables.isEmpty() && !text.matches(".*[\\d\\[=].*");
    Matcher name = Pattern.compile("(" + NAME + ")\\s*+(\\()?").matcher(text);
    return isTitle
        || HARMLESS_COMMAND.matcher(text).matches()
        || (name.lookingAt() && (name.group(2) != null || variables.containsKey(name.group(1))));
  }

  private void assign(String name, String value, Statement statement) {
    variables.keySet().removeIf(key -> key.startsWith(name + "."));
    OptionalDouble scalar = Text.number(value);
    try {
      if (scalar.isEmpty() && !value.startsWith("[")) {
        noteSystem(value.replaceAll("\\s", ""), statement);
        throw notUnderstood(statement);
      }
      Matrix matrix =
          scalar.isPresent()
              ? Matrix.ofColumnMajor(1, 1, new double[] {scalar.getAsDouble()})
              : BracketFormat.read(statement.pieces());
      variables.put(name, new Variable(name, () -> matrix));
    } catch (FormatException fault) {
      variables.put(name, Variable.faulty(name, fault));
    }
  }

  /** A call of {@code ss} may give the sample time, or put the matrices to another use. */
  private void noteSystem(String call, Statement statement) {
    Matcher system =
        SYSTEM.matcher(
            call.toUpperCase(Locale.ROOT).replaceFirst("^SS", "ss").replaceFirst("^DSS", "dss"));
    if (!system.matches()) {
      if (call.matches("d?ss\\(.*")) {
        reading
            .warnings()
            .accept(
                "line "
                    + statement.first().number()
                    + ": "
                    + Text.quoted(call)
                    + " was not evaluated. The model is made of the variables A, B, C, D and E.");
      }
      return;
    }
    int group = system.group(1) == null ? 2 : 1;
    if (system.group(group) != null) {
      String time = call.substring(system.start(group), system.end(group));
      Variable known = variables.get(time);
      if (known == null) {
        assign("Ts", time, statement);
      } else {
        variables.put("Ts", new Variable("Ts", known.decoder()));
      }
    }
  }

  private void spoil(String name, FormatException fault) {
    variables.replaceAll(
        (key, variable) -> key.startsWith(name + ".") ? Variable.faulty(key, fault) : variable);
    if (!name.isEmpty()) {
      variables.put(name, Variable.faulty(name, fault));
    }
  }

  private void clear(String arguments, Statement statement) throws FormatException {
    if (arguments.matches("(-?all|variables|-v)?")) {
      variables.clear();
    } else if (arguments.matches("[\\w ]+")) {
      List<String> names = List.of(arguments.split(" +", -1));
      variables.keySet().removeIf(key -> names.contains(key.replaceFirst("\\..*", "")));
    } else if (!variables.isEmpty()) {
      throw notUnderstood(statement);
    }
  }

  private static FormatException notUnderstood(Statement statement) {
    return statement
        .first()
        .fault(
            Text.quoted(statement.text())
                + " could change a matrix, and is not evaluated. Write the numbers out, or run the"
                + " script and save its variables");
  }

  static void write(OutputStream out, Map<String, Matrix> matrices) throws IOException {
    for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
      out.write((entry.getKey() + " = [\n").getBytes(UTF_8));
      TableFormat.writeRows(out, ' ', entry.getValue());
      out.write("];\n".getBytes(UTF_8));
    }
  }
}
