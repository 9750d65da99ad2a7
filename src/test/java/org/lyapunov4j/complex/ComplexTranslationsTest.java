package org.lyapunov4j.complex;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lyapunov4j.testing.Snippet;

/** Each row of the manual's table solves its equation. */
class ComplexTranslationsTest {
  @TempDir Path folder;

  @Test
  void eachRowSolvesItsEquation() throws Exception {
    List<MatchResult> rows =
        Pattern.compile("`([^`]+ = [^`]+)` \\| `(Complex[^`]+)`")
            .matcher(Files.readString(Path.of("docs/complex.md")))
            .results()
            .toList();
    Random random = new Random(1);
    Twin one = Twin.identity(3);
    Map<String, Twin> letters =
        new HashMap<>(
            Map.of(
                "A",
                Twin.disc(random, 3).times(0.2, 0).plus(-0.5, one),
                "E",
                one.plus(0.1, Twin.disc(random, 3)),
                "B",
                Twin.gaussian(random, 3, 3),
                "C",
                Twin.gaussian(random, 3, 3),
                "Q",
                one.plus(0.1, Twin.disc(random, 3).hermitian()),
                "R",
                one.plus(0.1, Twin.disc(random, 3).hermitian())));
    String calls = rows.stream().map(row -> row.group(2)).collect(Collectors.joining(", "));
    String names =
        letters.keySet().stream()
            .map(
                name ->
                    "var %s = given.get(\"%s\");".formatted(name.toLowerCase(Locale.ROOT), name))
            .collect(Collectors.joining());
    @SuppressWarnings("unchecked")
    var program =
        (Function<Map<String, ComplexMatrix>, List<?>>)
            Snippet.run(
                folder,
                "import java.util.*;\n"
                    + "import org.lyapunov4j.complex.*;\n"
                    + "return (java.util.function.Function<Map<String, ComplexMatrix>, List<?>>)"
                    + " given -> {"
                    + names
                    + "return List.of("
                    + calls
                    + ");};");
    List<?> results =
        program.apply(
            letters.keySet().stream()
                .collect(Collectors.toMap(name -> name, name -> letters.get(name).matrix())));
    assertThat(results).hasSize(8);
    for (int k = 0; k < rows.size(); k++) {
      if (results.get(k) instanceof ComplexRiccatiSolution design) {
        letters.putAll(Map.of("X", Twin.of(design.x()), "K", Twin.of(design.gain())));
      } else {
        letters.put(
            rows.get(k).group(1).contains("U") ? "U" : "X",
            Twin.of((ComplexMatrix) results.get(k)));
      }
      for (String equation : rows.get(k).group(1).split(", ", -1)) {
        String[] sides = equation.replace(" ", "").split("=", -1);
        assertThat(evaluate(sides[1], letters).errorOf(evaluate(sides[0], letters).matrix()))
            .as(equation)
            .isLessThan(1e-12);
      }
    }
  }

  private static Twin evaluate(String expression, Map<String, Twin> letters) {
    Twin sum = Twin.identity(3).times(0, 0);
    for (String term : expression.split("(?=[-+])", -1)) {
      Twin product =
          Pattern.compile("([A-Z])(\\*?)")
              .matcher(term)
              .results()
              .map(
                  factor ->
                      factor.group(2).isEmpty()
                          ? letters.get(factor.group(1))
                          : letters.get(factor.group(1)).adjoint())
              .reduce(Twin.identity(3), Twin::times);
      sum = sum.plus(term.startsWith("-") ? -1 : 1, product);
    }
    return sum;
  }
}
