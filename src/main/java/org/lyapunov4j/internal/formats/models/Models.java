package org.lyapunov4j.internal.formats.models;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.sparse.SparseSystem;

/** Makes a model of variables, and variables of a model. All shapes are checked before any data. */
public final class Models {
  private static final int ANY = Shape.ANY;

  private final @Nullable ModelVariables variables;
  private final Map<String, Operand> given;
  private final TimeDomain time;

  private Models(@Nullable ModelVariables variables, Map<String, Operand> given, TimeDomain time) {
    this.time = time;
    this.variables = variables;
    this.given = given;
  }

  /**
   * Reads a first-order or second-order model.
   *
   * @param given matrices by their letters, which take the place of the file's
   */
  public static Model read(
      ModelVariables variables,
      Map<String, Operand> given,
      TimeDomain.Choice choice,
      Consumer<String> warnings)
      throws FormatException {
    Models models = new Models(variables, given, variables.timeDomain(choice, warnings));
    boolean secondOrder =
        !given.containsKey("A")
            && !variables.has(variables.spelled("A"))
            && variables.has("M")
            && variables.has("K");
    Model model = secondOrder ? models.secondOrder() : models.firstOrder();
    variables.warnOfUnused(
        model.order(), name -> !given.containsKey(name.toUpperCase(Locale.ROOT)), warnings);
    return model;
  }

  /** Reads nothing but the matrices that are given. */
  public static Model of(Map<String, Operand> given, TimeDomain time) throws FormatException {
    return new Models(null, given, time).firstOrder();
  }

  private Model firstOrder() throws FormatException {
    Operand a = operand("A");
    if (a.isEmpty() && (has("D") || has("d"))) {
      // Text keeps no shape of an empty B or C.
      Operand d = operand("D");
      return firstOrder(
          a, null, Operand.zeros(0, d.shape().columns()), Operand.zeros(d.shape().rows(), 0), d);
    }
    int n = a.shape().requireSquare("A");
    Operand b = operand("B").shaped("B", n, ANY);
    Operand c = operand("C").shaped("C", ANY, n);
    return firstOrder(a, descriptor(n), b, c, directTerm(c.shape().rows(), b.shape().columns()));
  }

  private Model firstOrder(
      Operand a, @Nullable Operand e, Operand b, Operand c, @Nullable Operand d) {
    int n = (int) a.shape().rows();
    return new Model(
        new Interpretation(time, e != null),
        n,
        a.isSparse(),
        () -> {
          Checks.order("A", 0, n);
          StateSpace system = StateSpace.continuous(a.matrix(), b.matrix(), c.matrix());
          system = e == null ? system : system.withE(e.matrix());
          return (d == null ? system : system.withD(d.matrix())).withSampleTime(time.sampleTime());
        },
        () ->
            new SparseSystem(
                sparse("A", a),
                e == null ? null : sparse("E", e),
                block(b),
                block(c),
                block(d == null ? Operand.zeros(c.shape().rows(), b.shape().columns()) : d),
                time.sampleTime()));
  }

  private static SparseBlock sparse(String letter, Operand operand) throws FormatException {
    return operand.sparse().requireFinite(letter);
  }

  private static Block block(Operand operand) throws FormatException {
    return Published.blockOf(operand.matrix());
  }

  /** Null for the identity. */
  private @Nullable Operand descriptor(int n) throws FormatException {
    // A lower-case e is as often a constant.
    boolean inFile =
        variables != null
            && (has("E")
                || (has("e")
                    && variables.peek("e").map(e -> e.shape().rows() > 1 || n == 1).orElse(true)));
    Operand e = inFile || given.containsKey("E") ? operand("E") : null;
    return e == null || e.isEmpty() ? null : e.shaped("E", n, n);
  }

  /** Null for zero. */
  private @Nullable Operand directTerm(long outputs, long inputs) throws FormatException {
    // A d beside capitals is as often a damping.
    if (!given.containsKey("D") && !has("D") && !(has("d") && has("a"))) {
      return null;
    }
    Operand d = operand("D").turnedToFit(outputs, inputs);
    if (d.isEmpty() || (d.shape().entries() == 1 && d.matrix().get(0, 0) == 0)) {
      return null;
    }
    d.shape().requireDirectTerm(outputs, inputs);
    return d;
  }

  private Model secondOrder() throws FormatException {
    Operand mass = operand("M");
    for (String letter : List.of("D", "E")) {
      if (given.containsKey(letter)) {
        throw new InvalidInputException("-" + letter, 0, "has no place in a second-order model");
      }
    }
    int n = mass.shape().requireSquare("M");
    Checks.sparseOrder("M", 2L * n);
    // The Oberwolfach collection calls the damping E.
    Operand damping = operand(has("E") && !has("D") ? "E" : "D").shaped("D", n, n);
    Operand stiffness = operand("K").shaped("K", n, n);
    Operand b = operand("B").shaped("B", n, ANY);
    Operand turned = operand("C").turnedToFit(ANY, n);
    Operand c = turned.shape().fits(ANY, n) ? turned : turned.turnedToFit(ANY, 2L * n);
    c.shape().require("C", ANY, c.shape().columns() == 2L * n ? 2L * n : n);
    return new Model(
        new Interpretation(time, true),
        2 * n,
        stiffness.isSparse(),
        () -> {
          Checks.order("M", 0, 2 * n);
          return StateSpace.secondOrder(
                  mass.matrix(), damping.matrix(), stiffness.matrix(), b.matrix(), c.matrix())
              .withSampleTime(time.sampleTime());
        },
        () ->
            SparseSystem.secondOrder(
                sparse("M", mass),
                sparse("D", damping),
                sparse("K", stiffness),
                block(b),
                block(c),
                time.sampleTime()));
  }

  private boolean has(String name) {
    return variables != null && variables.has(name);
  }

  private Operand operand(String letter) throws FormatException {
    Operand operand = given.get(letter);
    if (operand != null) {
      return operand;
    }
    if (variables == null) {
      throw missing(letter);
    }
    return variables.take(letter);
  }

  /** For a command that has neither a model nor this option. */
  public static InvalidInputException missing(String letter) {
    return new InvalidInputException(
        "-" + letter, 0, "is missing. Give a model file, or -A, -B and -C");
  }

  /** The variables that {@link #read} makes the same model of. */
  public static Map<String, Entries> variablesOf(StateSpace system) {
    Map<String, Matrix> variables = new LinkedHashMap<>();
    variables.put("A", system.a());
    variables.put("B", system.b());
    variables.put("C", system.c());
    variables.put("D", system.d());
    if (!system.e().equals(Matrix.identity(system.a().rows()))) {
      variables.put("E", system.e());
    }
    variables.put("Ts", Matrix.ofColumnMajor(1, 1, new double[] {system.sampleTime()}));
    return Entries.of(variables);
  }
}
