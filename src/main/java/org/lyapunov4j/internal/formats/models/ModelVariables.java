package org.lyapunov4j.internal.formats.models;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.ModelCall;

/**
 * The variables that may belong to one model: those of a file, the fields of one of its structs, or
 * the arguments of the call that defines it in a script.
 */
public final class ModelVariables {
  private static final Pattern SUSPECT = Pattern.compile("(?i)[edmk]|c[vp]|mass|stiffness|damping");

  /** A matrix of more entries is not decoded just to see whether it is zero. */
  private static final int MOST_INSPECTED = 1 << 22;

  private final Contents contents;
  private final String prefix;
  private final @Nullable ModelCall call;
  private final Set<String> used = new HashSet<>();

  private ModelVariables(Contents contents, String prefix, @Nullable ModelCall call) {
    this.contents = contents;
    this.prefix = prefix;
    this.call = call;
  }

  /** Those of a whole model. {@code struct} may also be what a script's call is assigned to. */
  public static ModelVariables of(Contents contents, @Nullable String struct) {
    return contents
        .call()
        .filter(call -> struct == null || struct.equals(call.target()))
        .map(call -> ofCall(contents, call))
        .orElseGet(() -> ofStruct(contents, struct));
  }

  /** Those in which to look for one letter. A variable of that name comes before a call. */
  public static ModelVariables forLetter(Contents contents, String letter) {
    return contents
        .call()
        .filter(call -> call.supplies(letter))
        .map(call -> ofCall(contents, call))
        .orElseGet(
            () ->
                contents.usage().foreign().contains(letter) && contents.usage().earlier().isEmpty()
                    ? new ModelVariables(contents, "", null)
                    : ofStruct(contents, null));
  }

  /** Those beside the variable with this name, which is A if it is empty. */
  public static ModelVariables beside(Contents contents, String name) {
    return name.contains(".")
        ? ofStruct(contents, name.substring(0, name.lastIndexOf('.')))
        : forLetter(contents, name.isEmpty() ? "A" : name);
  }

  private static ModelVariables ofCall(Contents contents, ModelCall call) {
    return new ModelVariables(contents.argumentsOf(call), "", call);
  }

  /** Without a {@code struct}, the file's own variables come before those of its only struct. */
  private static ModelVariables ofStruct(Contents contents, @Nullable String struct) {
    boolean plain = Stream.of("A", "a", "M").anyMatch(contents.names()::contains);
    return new ModelVariables(
        contents.ofModel(),
        struct != null ? struct + "." : plain ? "" : contents.onlyStruct(),
        null);
  }

  /** Says that the variable has been put to use elsewhere. */
  public void markUsed(String name) {
    used.add(name);
    used.add(prefix + name);
  }

  /** A small c beside a capital A is as often a damping, unless it has several entries. */
  public boolean hasOutputs() {
    return has("C")
        || (has("c") && (!has("A") || peek("c").map(c -> c.shape().entries() > 1).orElse(true)));
  }

  /** By just this name. */
  public boolean has(String name) {
    return contents.names().contains(prefix + name);
  }

  /** The letter, in lower case if only that is there. */
  public String spelled(String letter) {
    String lower = letter.toLowerCase(Locale.ROOT);
    return !has(letter) && has(lower) ? lower : letter;
  }

  /** The matrix of a letter in either case. */
  public Operand take(String letter) throws FormatException {
    String name = prefix + spelled(letter);
    used.add(name);
    return contents.exactly(name);
  }

  /** A variable that may be anything. Nothing if it is not a matrix. */
  Optional<Operand> peek(String name) {
    try {
      return Optional.of(contents.exactly(prefix + name));
    } catch (FormatException noMatrix) {
      return Optional.empty();
    }
  }

  /** From the user's choice and the sample time among these variables. */
  public TimeDomain timeDomain(TimeDomain.Choice choice, Consumer<String> warnings)
      throws FormatException {
    return new SampleTimes(contents, prefix, warnings).decide(choice, call);
  }

  /**
   * Warns of a script's other models, and of each matrix whose name and shape suggest that it
   * belongs to a model of this order.
   */
  public void warnOfUnused(int order, Predicate<String> matters, Consumer<String> warnings) {
    if (contents.call().isEmpty()) {
      contents.modelWarnings().forEach(warnings);
    }
    for (String name : contents.names()) {
      String field = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
      if (!used.contains(name)
          && SUSPECT.matcher(field).matches()
          && matters.test(field)
          && couldBelong(field, order)) {
        warnings.accept(
            contents.label() + ": " + name + " may belong to the model, but was not used.");
      }
    }
  }

  private static boolean isIdentity(Operand operand, int order) throws FormatException {
    return operand.isSparse()
        ? operand.sparse().isSameAs(SparseBlock.identity(order))
        : operand.matrix().equals(Matrix.identity(order));
  }

  private boolean couldBelong(String field, int order) {
    try {
      Operand operand = contents.exactly(prefix + field);
      Shape shape = operand.shape();
      if (field.matches("(?i)d|c[vp]")) {
        return shape.entries() > MOST_INSPECTED
            || Arrays.stream(operand.matrix().toColumnMajor()).anyMatch(entry -> entry != 0);
      }
      if (shape.fits(order, order)) {
        return !(field.equalsIgnoreCase("E") && isIdentity(operand, order));
      }
      return order % 2 == 0
          && shape.fits(order / 2, order / 2)
          && Character.isUpperCase(field.charAt(0));
    } catch (FormatException mayBeAnything) {
      // But a k or an m is most often the counter of a loop.
      return !field.matches("[km]");
    }
  }
}
