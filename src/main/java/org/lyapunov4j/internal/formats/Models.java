package org.lyapunov4j.internal.formats;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;

/** Makes a model of variables, and variables of a model. */
public final class Models {
  private final ModelVariables variables;
  private final Map<String, Matrix> given;

  private Models(ModelVariables variables, Map<String, Matrix> given) {
    this.variables = variables;
    this.given = given;
  }

  /**
   * Reads a first-order or second-order model.
   *
   * @param given matrices by their letters, which take the place of the file's
   * @param discrete whether the user has said so
   */
  public static StateSpace read(
      ModelVariables variables,
      Map<String, Matrix> given,
      boolean discrete,
      Consumer<String> warnings)
      throws FormatException {
    Models models = new Models(variables, given);
    double time = variables.sampleTime(discrete).orElse(discrete ? 1 : 0);
    boolean secondOrder =
        !given.containsKey("A")
            && !variables.has(variables.spelled("A"))
            && variables.has("M")
            && variables.has("K");
    StateSpace system = secondOrder ? models.secondOrder() : models.firstOrder();
    variables.warnOfUnused(
        system.a().rows(), name -> !given.containsKey(name.toUpperCase(Locale.ROOT)), warnings);
    return system.withSampleTime(time);
  }

  /** Reads nothing but the matrices that are given. */
  public static StateSpace of(Map<String, Matrix> given) {
    return withE(
        StateSpace.continuous(require(given, "A"), require(given, "B"), require(given, "C")),
        given.get("E"));
  }

  private static Matrix require(Map<String, Matrix> given, String letter) {
    Matrix matrix = given.get(letter);
    if (matrix == null) {
      throw new InvalidInputException(
          "-" + letter, 0, "is missing. Give a model file, or -A, -B and -C");
    }
    return matrix;
  }

  /** MATLAB's models mark the identity by an empty E. */
  public static boolean isEmpty(Matrix e) {
    return e.rows() == 0 || e.columns() == 0;
  }

  private static StateSpace withE(StateSpace system, @Nullable Matrix e) {
    return e == null || isEmpty(e) ? system : system.withE(e);
  }

  private StateSpace firstOrder() throws FormatException {
    Matrix a = matrix("A");
    if (isEmpty(a) && variables.has(variables.spelled("D"))) {
      // Text keeps no shape of an empty B or C.
      Matrix d = variables.take("D");
      double[] none = new double[0];
      return StateSpace.continuous(
              a,
              Matrix.ofColumnMajor(0, d.columns(), none),
              Matrix.ofColumnMajor(d.rows(), 0, none))
          .withD(d);
    }
    StateSpace system = StateSpace.continuous(a, inputs(a.rows()), outputs(a.rows()));
    // A lower-case e is as often a constant, and a d beside capitals a damping.
    boolean hasE =
        variables.has("E")
            || (variables.has("e")
                && variables.peek("e").map(e -> e.rows() > 1 || a.rows() == 1).orElse(true));
    if (given.containsKey("E") || hasE) {
      system = withE(system, matrix("E"));
    }
    if (variables.has("D") || (variables.has("d") && variables.has("a"))) {
      Matrix d = system.c().rows() == 1 ? variables.takeRows("D") : variables.take("D");
      boolean zero = isEmpty(d) || (d.rows() * d.columns() == 1 && d.get(0, 0) == 0);
      system = zero ? system : system.withD(d);
    }
    return system;
  }

  private StateSpace secondOrder() throws FormatException {
    Matrix mass = matrix("M");
    if (given.containsKey("E")) {
      throw new InvalidInputException("-E", 0, "has no place in a second-order model");
    }
    // The Oberwolfach collection calls the damping E.
    Matrix damping = matrix(variables.has("E") && !variables.has("D") ? "E" : "D");
    return StateSpace.secondOrder(
        mass, damping, matrix("K"), inputs(mass.rows()), outputs(mass.rows()));
  }

  private Matrix inputs(int order) throws FormatException {
    return order == 1 ? rows("B") : matrix("B");
  }

  private Matrix outputs(int order) throws FormatException {
    return order == 1 ? matrix("C") : rows("C");
  }

  private Matrix matrix(String letter) throws FormatException {
    Matrix matrix = given.get(letter);
    return matrix != null ? matrix : variables.take(letter);
  }

  private Matrix rows(String letter) throws FormatException {
    Matrix matrix = given.get(letter);
    return matrix != null ? matrix : variables.takeRows(letter);
  }

  /** The variables that {@link #read} makes the same model of. */
  public static Map<String, Matrix> variablesOf(StateSpace system) {
    Map<String, Matrix> variables = new LinkedHashMap<>();
    variables.put("A", system.a());
    variables.put("B", system.b());
    variables.put("C", system.c());
    variables.put("D", system.d());
    if (!system.e().equals(Matrix.identity(system.a().rows()))) {
      variables.put("E", system.e());
    }
    variables.put("Ts", Matrix.ofColumnMajor(1, 1, new double[] {system.sampleTime()}));
    return variables;
  }
}
