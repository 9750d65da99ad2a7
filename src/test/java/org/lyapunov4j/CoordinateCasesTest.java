package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** Filters from their polynomials and loops of high gain, whose right values come from 512 bits. */
class CoordinateCasesTest {
  @TestFactory
  Stream<DynamicTest> eachIsRight() throws IOException {
    return JsonParser.parseString(Files.readString(Needs.shared("coordinate-cases.json")))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(each -> new Known(each.getAsJsonObject()))
        .map(known -> DynamicTest.dynamicTest(known.toString(), known::check));
  }

  private record Known(JsonObject entry) {
    void check() {
      SimpleMatrix found = Dense.of(compute());
      if (entry.has("atMost")) {
        assertThat(found.get(0)).as("%s", this).isLessThanOrEqualTo(number("atMost"));
        return;
      }
      SimpleMatrix right =
          entry.get("right").isJsonArray()
              ? Dense.of(part("right"))
              : Dense.of(scalar(number("right")));
      if (text("call").endsWith("poles()")) {
        right = Dense.of(sorted(Stream.of(right.toArray2())));
      }
      assertThat(found.minus(right).elementMaxAbs() / right.elementMaxAbs())
          .as("%s", this)
          .isLessThanOrEqualTo(number("tolerance"));
    }

    private Matrix compute() {
      return switch (text("call")) {
        case "hInfinityNorm()" -> scalar(system().hInfinityNorm());
        case "hankelSingularValues()[0]" -> scalar(system().hankelSingularValues()[0]);
        case "truncatedWithin(1e-6).peakError()" ->
            scalar(system().truncatedWithin(1e-6).peakError());
        case "truncated(1).peakError()" -> scalar(system().truncated(1).peakError());
        case "truncated(16).peakError()" -> scalar(system().truncated(16).peakError());
        case "controllabilityGramian(1000)" -> system().controllabilityGramian(1000);
        case "sampled(1.0).a()" -> system().sampled(1.0).a();
        case "sampled(0.4).b()" -> system().sampled(0.4).b();
        case "frequencyResponse(1e4), its magnitude" ->
            system().frequencyResponse(1e4).magnitude(0);
        case "Riccati: solve().x()" -> solution().x();
        case "Riccati: solve().gain()" -> solution().gain();
        case "Riccati: solve().poles()" ->
            sorted(
                solution().poles().stream()
                    .map(pole -> new double[] {pole.real(), pole.imaginary()}));
        default -> throw new AssertionError(text("call"));
      };
    }

    private StateSpace system() {
      StateSpace plain =
          StateSpace.continuous(part("A"), part("B"), part("C")).withSampleTime(sampleTime());
      StateSpace withD = entry.has("D") ? plain.withD(part("D")) : plain;
      return entry.has("E") ? withD.withE(part("E")) : withD;
    }

    private RiccatiSolution solution() {
      return (sampleTime() > 0
              ? Riccati.discrete(part("A"), part("B"), part("Q"), part("R"))
              : Riccati.continuous(part("A"), part("B"), part("Q"), part("R")))
          .solve();
    }

    private double sampleTime() {
      return entry.has("dt") ? number("dt") : 0;
    }

    private static Matrix sorted(Stream<double[]> poles) {
      return Matrix.ofRows(
          poles.sorted(Comparator.comparingDouble(pole -> pole[0])).toArray(double[][]::new));
    }

    private static Matrix scalar(double value) {
      return matrix(SimpleMatrix.diag(value));
    }

    private Matrix part(String key) {
      return Matrix.ofRows(new Gson().fromJson(entry.get(key), double[][].class));
    }

    private double number(String key) {
      return entry.get(key).getAsDouble();
    }

    private String text(String key) {
      return entry.get(key).getAsString();
    }

    @Override
    public String toString() {
      return text("name") + ": " + text("call");
    }
  }
}
