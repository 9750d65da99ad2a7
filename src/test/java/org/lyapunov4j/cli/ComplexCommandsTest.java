package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** The four commands that take complex operands, in any mix with real ones. */
class ComplexCommandsTest {
  @TempDir Path folder;

  private String line(String command) throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("data.m"),
            "A = [-1+2i 1; 0 -2-1i];\n"
                + "B = [1 0; 1 1];\n"
                + "C = [-2 0; 0 -4];\n"
                + "Q = [2 0+1i; 0-1i 2];\n"
                + "R = eye(2);\n");
    return command.replace("@", data.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "solve -A @ -C @ --refine --estimate, x",
    "solve -A @:C -E @:B -C @:Q --transpose --discrete, x",
    "factor -A @ -B @ --transpose --estimate, u",
    "sylvester -A @ -B @:C -C @:Q, x",
    "riccati -A @ -B @ -Q @ -R @ --estimate, k"
  })
  void pipesFilesAndJsonHoldTheSameResult(String command, String key) throws IOException {
    Needs.engine(Engine.REFERENCE);
    Invoked json = lyap(line(command) + " --json --cross-check");
    assertThat(json.status()).as(json.err()).isZero();
    assertThat(json.json().keySet()).contains(key, key + "Imaginary");
    ComplexMatrix result =
        MatrixFile.read(Files.writeString(folder.resolve("out.json"), json.out()))
            .complexMatrix(key);
    assertThat(Dense.of(result.imaginary()).normF()).isPositive();
    MatrixFile piped =
        MatrixFile.read(Files.writeString(folder.resolve("out.txt"), lyap(line(command)).out()));
    assertThat(key.equals("k") ? piped.complexMatrix("K") : piped.complexMatrix())
        .isEqualTo(result);
    lyap(line(command) + " -o " + folder.resolve("out.mat"));
    assertThat(
            MatrixFile.read(folder.resolve("out.mat")).complexMatrix(key.toUpperCase(Locale.ROOT)))
        .isEqualTo(result);
    assertThat(lyap(true, line(command)).out()).containsPattern("\\d[-+][\\d.]+i");
  }

  /** From {@code (conj(a11) + a22) x12 + x11 = 0} with {@code x11 = 1}. */
  @Test
  void theAdjointTakesThePlaceOfTheTranspose() throws IOException {
    JsonObject json = lyap(line("solve -A @ -C @ --json")).json();
    assertThat(json.getAsJsonArray("x").get(0).getAsJsonArray().get(1).getAsDouble())
        .isCloseTo(1 / 6.0, within(1e-15));
    assertThat(json.getAsJsonArray("xImaginary").get(0).getAsJsonArray().get(1).getAsDouble())
        .isCloseTo(-1 / 6.0, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({
    "hsv @, the data are complex",
    "norm @ --low-rank, the data are complex",
    "reduce @ --order 1, the data are complex",
    "sample @ --time 1, the data are complex",
    "factor -A @ -B @ --low-rank, the data are complex",
    "solve -A @:C -C @:A, use lyap sylvester"
  })
  void anImaginaryPartIsNeverDropped(String command, String cause) throws IOException {
    Invoked run = lyap(line(command));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
