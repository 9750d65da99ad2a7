package org.lyapunov4j.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lyapunov4j.Engine;
import org.lyapunov4j.NoStabilizingSolutionException;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Regulated;
import org.lyapunov4j.testing.Regulated.Answer;
import org.lyapunov4j.testing.Regulated.Units;

/**
 * Equations that trip other solvers, and the CAREX and DAREX benchmarks of Abels and Benner. {@code
 * -Dunits=200} gives the number of random units for a long run.
 */
class RiccatiCasesTest {
  private static final int UNITS = Integer.getInteger("units", 8);

  private record Obstacle(Reason reason, double real, double imaginary) {}

  private static final Map<String, Obstacle> OBSTACLES =
      Map.of(
          "unweighted-heading",
          new Obstacle(Reason.MODE_ON_BOUNDARY, 0, 0),
          "noiseless-bias",
          new Obstacle(Reason.MODE_ON_BOUNDARY, 1, 0),
          "hinf-level-too-low",
          new Obstacle(Reason.MODE_ON_BOUNDARY, 0, Math.sqrt(0.98 + Math.sqrt(0.98 * 0.98 + 2))),
          "unstabilizable",
          new Obstacle(Reason.UNREACHABLE_MODE, 0.5, 0),
          "no-input-at-all",
          new Obstacle(Reason.UNREACHABLE_MODE, 0, 0),
          "carex_2.5.npz",
          new Obstacle(Reason.MODE_ON_BOUNDARY, 0, 1));

  /** The answer is null for an equation that has none. */
  private record Known(String name, Regulated problem, Answer answer) {
    static Known of(String name, boolean discrete, Function<String, SimpleMatrix> part) {
      return new Known(
          name,
          new Regulated(
              discrete,
              part.apply("A"),
              part.apply("B"),
              part.apply("Q"),
              part.apply("R"),
              part.apply("E"),
              part.apply("S")),
          part.apply("X") == null ? null : new Answer(part.apply("X"), part.apply("K")));
    }
  }

  private static Stream<Known> cases() throws IOException {
    List<Known> all = new ArrayList<>();
    Path folder = Needs.shared("riccati");
    for (JsonElement each :
        JsonParser.parseString(Files.readString(folder.resolve("cases.json"))).getAsJsonArray()) {
      JsonObject entry = each.getAsJsonObject();
      all.add(
          Known.of(
              entry.get("name").getAsString(),
              entry.get("discrete").getAsBoolean(),
              key ->
                  entry.has(key)
                      ? new SimpleMatrix(new Gson().fromJson(entry.get(key), double[][].class))
                      : null));
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".npz")).sorted().toList()) {
        String name = file.getFileName().toString();
        MatrixFile read = MatrixFile.read(file);
        Map<String, SimpleMatrix> parts = new HashMap<>();
        for (String key : read.variables()) {
          parts.put(key, Dense.of(read.matrix(key)));
        }
        all.add(Known.of(name, name.startsWith("d"), parts::get));
      }
    }
    return all.stream();
  }

  @TestFactory
  Stream<DynamicTest> inAnyUnitsEachIsRightToTheLastDigitsOrRefusedWithItsCause()
      throws IOException {
    return cases().map(known -> DynamicTest.dynamicTest(known.name, () -> inAnyUnits(known)));
  }

  private static void inAnyUnits(Known known) {
    Random random = new Random(known.name.hashCode());
    for (int k = 0; k <= UNITS; k++) {
      Units units = known.problem.randomUnits(random, k == 0 ? 0 : 20);
      Riccati equation = known.problem.in(units).equation();
      if (known.answer == null) {
        assertRefused(known.name, equation);
        continue;
      }
      Answer right = units.of(known.answer);
      RiccatiSolution found = equation.solve();
      assertThat(Dense.of(found.x()).minus(right.x()).elementMaxAbs())
          .as("X in units %d", k)
          .isLessThanOrEqualTo(1e-14 * right.x().elementMaxAbs());
      assertThat(Dense.of(found.gain()).minus(right.gain()).elementMaxAbs())
          .as("K in units %d", k)
          .isLessThanOrEqualTo(1e-12 * right.gain().elementMaxAbs());
      assertThat(found.error()).isLessThan(1e-15);
    }
  }

  private static void assertRefused(String name, Riccati equation) {
    Obstacle expected = OBSTACLES.get(name);
    assertThatExceptionOfType(NoStabilizingSolutionException.class)
        .isThrownBy(equation::solve)
        .satisfies(
            thrown -> {
              assertThat(thrown.reason()).as(thrown.getMessage()).isEqualTo(expected.reason);
              assertThat(thrown.eigenvalue().real()).isCloseTo(expected.real, within(1e-6));
              assertThat(thrown.eigenvalue().imaginary())
                  .isCloseTo(expected.imaginary, within(1e-6));
            });
  }

  @TestFactory
  Stream<DynamicTest> theReferenceKnowsItsErrorAndAnswersNothingThatHasNoSolution()
      throws IOException {
    Engine engine = Needs.engine(Engine.REFERENCE);
    return cases()
        .map(
            known ->
                DynamicTest.dynamicTest(
                    known.name, () -> byReference(known, known.problem.equation().using(engine))));
  }

  private static void byReference(Known known, Riccati equation) {
    if (known.answer == null) {
      assertRefused(known.name, equation);
      return;
    }
    RiccatiSolution found;
    try {
      found = equation.solve();
    } catch (ReferenceFailureException failure) {
      assertThat(known.name).as(failure.getMessage()).isIn("building-SI", "carex_2.1.npz");
      return;
    }
    double top = Math.max(known.answer.x().elementMaxAbs(), Dense.of(found.x()).elementMaxAbs());
    double error = Dense.of(found.x()).minus(known.answer.x()).elementMaxAbs();
    assertThat(found.error() * top).isCloseTo(error, within(0.01 * error + 3e-16 * top));
  }
}
