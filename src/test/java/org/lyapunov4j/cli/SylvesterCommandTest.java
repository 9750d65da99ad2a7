package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;
import static org.lyapunov4j.testing.Dense.matrix;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

class SylvesterCommandTest {
  @TempDir Path folder;
  private String files;
  private Path data;

  /** With these right sides X is [1; 2] in each form of the equation. */
  @BeforeEach
  void writeData() throws IOException {
    data =
        Files.writeString(
            folder.resolve("data.m"),
            """
            A = [-1 3; 0 -2]; B = [-4]; Ts = 0.1; Mass = [2 1; 0 1]; F = [3];
            C = [1; -12]; Cd = [-21; 14]; Ce = [-11; -12]; Cf = [11; -20]; Cef = [-1; -20]; Pole = [2];
            """);
    files = "sylvester -A " + data + " -B " + data + " -C " + data;
  }

  @ParameterizedTest
  @CsvSource({"''", ":Cd --discrete", ":Ce -E @:Mass", ":Cf -F @", ":Cef -E @:Mass -F @"})
  void solvesEachForm(String options) {
    JsonObject result =
        lyap(files + options.replace("@", data.toString()) + " --refine --json").json();
    assertThat(result.get("x").toString()).isEqualTo("[[1.0],[2.0]]");
    assertThat(result.keySet())
        .containsExactly(
            "x", "timeDomain", "timeReason", "hasE", "engine", "residual", "seconds", "error");
  }

  @Test
  void estimatesAndWritesTheResult() throws IOException {
    Path written = folder.resolve("X.npy");
    JsonObject result = lyap(files + " --estimate --json -o " + written).json();
    // The inverse of A - 4 I is [-1/5 -1/10; 0 -1/6].
    assertThat(result.getAsJsonObject("accuracy").get("separation").getAsDouble())
        .isCloseTo(3.75, within(1e-14));
    assertThat(Dense.gap(MatrixFile.read(written).matrix(), matrix("1; 2"))).isLessThan(1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ":Cd --discrete", " --engine reference --estimate"})
  void theEnginesAgree(String options) {
    Needs.engine(Engine.REFERENCE);
    Invoked checked = lyap(files + options + " --cross-check");
    assertThat(checked.out()).contains("the engines agree");
    assertThat(checked.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    ":A,2,C is 2x2",
    ":Cf -F @ --discrete,2,takes no E or F",
    ":Cf -F @ --engine reference,2,no routine",
    ":Cf -F @ --cross-check,2,no routine"
  })
  void explainsWhatItCannotDo(String options, int status, String message) {
    Needs.engine(Engine.REFERENCE);
    Invoked refused = lyap(files + options.replace("@", data.toString()));
    assertThat(refused.err()).contains(message);
    assertThat(refused.status()).isEqualTo(status);
  }

  @Test
  void aSingularEquationEndsWithStatusOne() {
    Invoked refused = lyap("sylvester -A " + data + " -B " + data + ":Pole -C " + data);
    assertThat(refused.err()).contains("eigenvalue -2.0 of A and eigenvalue 2.0 of B");
    assertThat(refused.status()).isOne();
  }
}
