package org.lyapunov4j.internal.formats.matlab;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Variable;

/** Dymola's linearizations, which have {@code [A B; C D]} as ABCD, and the order of A as nx. */
public final class DymolaModel {
  private DymolaModel() {}

  /** The variables, with those four matrices if they are of such a file. */
  public static List<Variable> withMatrices(List<Variable> variables) {
    Map<String, Variable> byName = new HashMap<>();
    variables.forEach(variable -> byName.put(variable.name(), variable));
    Variable whole = byName.get("ABCD");
    Variable order = byName.get("nx");
    if (whole == null
        || order == null
        || Stream.of("A", "B", "C", "D").anyMatch(byName::containsKey)) {
      return variables;
    }
    return Stream.concat(
            variables.stream(),
            IntStream.range(0, 4)
                .mapToObj(
                    k ->
                        new Variable(
                            "ABCD".substring(k, k + 1),
                            () -> part(whole, order, k / 2 == 1, k % 2 == 1))))
        .toList();
  }

  private static Matrix part(Variable whole, Variable order, boolean below, boolean right)
      throws FormatException {
    Matrix all = whole.decoder().decode();
    Matrix nx = order.decoder().decode();
    int n = Shape.of(nx).entries() == 1 && nx.get(0, 0) % 1 == 0 ? (int) nx.get(0, 0) : -1;
    if (n < 0 || n > Math.min(all.rows(), all.columns())) {
      throw new FormatException(
          "nx is not the order of a corner of ABCD, which is " + Shape.of(all));
    }
    return all.block(
        below ? n : 0, right ? n : 0, below ? all.rows() - n : n, right ? all.columns() - n : n);
  }
}
