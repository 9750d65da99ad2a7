package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Precise;
import org.lyapunov4j.testing.Snippet;

/** Runs what the manual says. */
class DocumentationTest {
  /**
   * Stable in both kinds of time, and far from symmetric, so that a wrong sign or transpose shows.
   */
  private static final Map<String, String> MATRICES =
      Map.of(
          "A",
          "-0.5 0.4 0.1; -0.3 -0.4 0.2; 0.05 0 -0.6",
          "E",
          "1 0.2 0; -0.1 1.1 0.3; 0.1 0 0.9",
          "Q",
          "2 1 0; 1 3 -1; 0 -1 4",
          "B",
          "1 2 0; 0 1 -1; 3 0 1",
          "C",
          "0 1 4; 2 0 1; -1 1 0",
          "R",
          "3 1 0; 1 2 0.5; 0 0.5 1",
          "S",
          "0.1 0 0.2; -0.2 0.1 0; 0 0.3 0.1",
          "T",
          "0.5 0 0; 0 0.5 0; 0 0 0.5");

  @TempDir Path folder;

  /**
   * A page's Java blocks run as one program. A comment "// prints ..." states the start of a line
   * of its output.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/api.md",
        "docs/control.md",
        "docs/sparse.md",
        "docs/complex.md",
        "docs/slicot.md",
        "docs/accuracy.md",
        "docs/command.md"
      })
  void javaSnippetsRunAndPrintWhatTheySay(String page) throws Exception {
    Needs.engine(Engine.REFERENCE);
    String program =
        String.join("\n", found("(?s)```java\n(.*?)```", Files.readString(Path.of(page))));
    List<String> promised = found("// prints (.*?)(?:\\.\\.\\.)?\n", program);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.out;
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      Snippet.run(folder, program + "return null;");
    } finally {
      System.setOut(original);
    }
    List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(promised)
        .isNotEmpty()
        .allSatisfy(
            start -> assertThat(lines).anySatisfy(line -> assertThat(line).startsWith(start)));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void fortranSnippetsRunOnSlicotAndPrintWhatTheySay() throws Exception {
    Needs.engine(Engine.REFERENCE);
    List<String> programs =
        found("(?s)```fortran\n(.*?)```", Files.readString(Path.of("docs/slicot.md")));
    assertThat(programs).hasSize(2);
    for (String program : programs) {
      Files.writeString(folder.resolve("example.f90"), program + "end\n");
      Process process =
          new ProcessBuilder("sh", "-c", "gfortran example.f90 -l:libslicot.so.0 && ./a.out")
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      assertThat(
              new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
          .isEqualTo(found("! prints (.*)", program).get(0));
    }
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      for (Path page :
          Stream.concat(Stream.of(Path.of("README.md"), Path.of("CHANGELOG.md")), docs).toList()) {
        for (String link : found("\\]\\(([\\w./#-]+)\\)", Files.readString(page))) {
          String[] parts = link.split("#", -1);
          Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
          assertThat(target).exists();
          if (parts.length > 1) {
            assertThat(found("(?m)^#+ (.*)", Files.readString(target)))
                .as("%s in %s", link, page)
                .map(
                    title ->
                        title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
                .contains(parts[1]);
          }
        }
      }
    }
  }

  @Test
  void noOtherPageHasJavaSnippetsAndEveryNamedTestExists() throws IOException {
    for (String page :
        List.of(
            "docs/architecture.md",
            "docs/methods.md",
            "docs/performance.md",
            "docs/platforms.md",
            "docs/releasing.md",
            "docs/reliability.md")) {
      assertThat(Files.readString(Path.of(page))).doesNotContain("```java");
    }
    try (Stream<Path> files = Files.walk(Path.of("src/test/java"))) {
      assertThat(files.map(file -> file.getFileName().toString().replace(".java", "")))
          .containsAll(found("`(\\w+Test)`", Files.readString(Path.of("docs/reliability.md"))));
    }
  }

  static Stream<Arguments> translations() throws IOException {
    return Pattern.compile(
            "(?m)^\\|.*\\| `([^`]+ = [^`]+)` \\| `((?:Lyapunov|StateSpace|Sylvester|Riccati)[^`]+)`"
                + " \\|$")
        .matcher(Files.readString(Path.of("docs/api.md")))
        .results()
        .map(row -> Arguments.of(row.group(1), row.group(2)));
  }

  @ParameterizedTest
  @MethodSource("translations")
  void eachTranslationSolvesItsEquation(String equation, String call) throws Exception {
    StringBuilder program = new StringBuilder("import org.lyapunov4j.*;\ndouble t = 0.5;\n");
    Map<String, Matrix> letters = new HashMap<>();
    MATRICES.forEach(
        (name, rows) -> {
          letters.put(name, Dense.matrix(rows));
          if (!name.equals("T")) {
            program.append(
                "Matrix %s = org.lyapunov4j.testing.Dense.matrix(\"%s\");\n"
                    .formatted(name.toLowerCase(Locale.ROOT), rows));
          }
        });
    letters.putAll(unknowns(Snippet.run(folder, program + "return " + call + ";"), call));
    // A row may end by saying how X is made of its factor, as in "X = U U'".
    String[] parts = equation.split(", X = ");
    if (parts.length > 1) {
      letters.put("X", Dense.matrix(evaluate(parts[1], letters)));
    }
    for (String each : parts[0].split(", ")) {
      String[] sides = each.split(" = ");
      assertThat(evaluate(sides[0], letters).minus(evaluate(sides[1], letters)).normF())
          .as(each)
          .isLessThan(1e-12);
    }
  }

  private static Map<String, Matrix> unknowns(Object result, String call) {
    if (result instanceof RiccatiSolution design) {
      return Map.of("X", design.x(), "K", design.gain());
    } else if (result instanceof KalmanFilter filter) {
      return call.contains("discrete")
          ? Map.of("P", filter.covariance(), "M", filter.updateGain())
          : Map.of("P", filter.covariance(), "L", filter.gain());
    } else if (result instanceof StateSpace sampled) {
      return Map.of("F", sampled.a(), "G", sampled.b());
    }
    return Map.of("X", (Matrix) result, "U", (Matrix) result);
  }

  /** A sum of products of single letters and their transposes, or the exponential of one. */
  private static SimpleMatrix evaluate(String expression, Map<String, Matrix> letters) {
    SimpleMatrix sum = new SimpleMatrix(3, 3);
    for (String term : found("([-+]?[A-Z']+)", expression.replace(" ", ""))) {
      SimpleMatrix product = Dense.identity(3).scale(term.startsWith("-") ? -1 : 1);
      for (String factor : found("([A-Z]'?)", term)) {
        SimpleMatrix matrix = Dense.of(letters.get(factor.substring(0, 1)));
        product = product.mult(factor.endsWith("'") ? matrix.transpose() : matrix);
      }
      sum = sum.plus(product);
    }
    return expression.startsWith("exp(") ? Precise.of(sum).exponential().rounded() : sum;
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
