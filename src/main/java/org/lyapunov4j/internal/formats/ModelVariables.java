package org.lyapunov4j.internal.formats;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;

/**
 * The variables that may belong to one model: those of a file, or the fields of one of its structs.
 */
public final class ModelVariables {
  private static final Pattern SUSPECT = Pattern.compile("(?i)[edmk]|c[vp]|mass|stiffness|damping");

  private final Contents contents;
  private final String prefix;
  private final Set<String> used = new HashSet<>();

  private ModelVariables(Contents contents, String prefix) {
    this.contents = contents;
    this.prefix = prefix;
  }

  /** Without a {@code struct}, the file's own variables come before those of its only struct. */
  public static ModelVariables of(Contents contents, @Nullable String struct) {
    boolean plain = Stream.of("A", "a", "M").anyMatch(contents.names()::contains);
    return new ModelVariables(
        contents, struct != null ? struct + "." : plain ? "" : contents.onlyStruct());
  }

  /** Those beside the variable with this name. */
  public static ModelVariables beside(Contents contents, String name) {
    return of(contents, name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : null);
  }

  /** Says that the variable has been put to use elsewhere. */
  public void markUsed(String name) {
    used.add(name);
    used.add(prefix + name);
  }

  boolean has(String name) {
    return contents.names().contains(prefix + name);
  }

  /** The letter, in lower case if only that is there. */
  String spelled(String letter) {
    String lower = letter.toLowerCase(Locale.ROOT);
    return !has(letter) && has(lower) ? lower : letter;
  }

  /** The matrix of a letter in either case. */
  public Matrix take(String letter) throws FormatException {
    String name = prefix + spelled(letter);
    contents.variable(name);
    used.add(name);
    return contents.matrix(name);
  }

  /** The same, for a matrix whose plain list of numbers is a row. */
  Matrix takeRows(String letter) throws FormatException {
    Matrix matrix = take(letter);
    return contents.variable(prefix + spelled(letter)).isVector() ? matrix.transposed() : matrix;
  }

  /** A variable that may be anything. Nothing if it is not a matrix. */
  Optional<Matrix> peek(String name) {
    try {
      return Optional.of(contents.matrix(prefix + name));
    } catch (FormatException noMatrix) {
      return Optional.empty();
    }
  }

  /**
   * Zero for continuous time, and nothing if the file does not say.
   *
   * @param discrete whether the user has said so
   */
  public OptionalDouble sampleTime(boolean discrete) throws FormatException {
    OptionalDouble found = OptionalDouble.empty();
    for (String letters : List.of("Ts", "ts", "dt")) {
      String name = has(letters) ? prefix + letters : letters;
      Matrix value = contents.names().contains(name) ? contents.matrix(name) : Matrix.identity(0);
      if (value.rows() * value.columns() == 0) {
        continue;
      }
      double time = value.get(0, 0);
      if (value.rows() * value.columns() > 1
          || !(time == -1 || (time >= 0 && time < Double.POSITIVE_INFINITY))) {
        throw contents.fault(
            name
                + " is "
                + value
                + ", but a sample time is one number: 0 for continuous time, positive, or -1");
      }
      if (time == 0 && discrete) {
        throw contents.fault(
            name + " is 0, which means continuous time, and contradicts --discrete");
      }
      // MATLAB's -1 leaves the sample time open.
      time = Math.abs(time);
      if (found.isPresent() && found.getAsDouble() != time) {
        throw contents.fault(
            "there are two sample times, " + found.getAsDouble() + " and " + name + " = " + time);
      }
      found = OptionalDouble.of(time);
    }
    return found;
  }

  /** Warns of each matrix whose name and shape suggest that it belongs to a model of this order. */
  public void warnOfUnused(int order, Predicate<String> matters, Consumer<String> warnings) {
    for (String name : contents.names()) {
      String field = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
      if (used.contains(name) || !SUSPECT.matcher(field).matches() || !matters.test(field)) {
        continue;
      }
      // One that cannot be decoded may be anything.
      if (peek(field).map(matrix -> couldBelong(field, matrix, order)).orElse(true)) {
        warnings.accept(
            contents.label() + ": " + name + " may belong to the model, but was not used.");
      }
    }
  }

  private static boolean couldBelong(String name, Matrix matrix, int order) {
    if (name.matches("(?i)d|c[vp]")) {
      return Arrays.stream(matrix.toColumnMajor()).anyMatch(entry -> entry != 0);
    }
    boolean square =
        matrix.rows() == matrix.columns()
            && (matrix.rows() == order
                || (2 * matrix.rows() == order && Character.isUpperCase(name.charAt(0))));
    return square && !(name.equalsIgnoreCase("E") && matrix.equals(Matrix.identity(order)));
  }
}
