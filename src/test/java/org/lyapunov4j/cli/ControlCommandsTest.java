package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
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
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Needs;

class ControlCommandsTest {
  @TempDir Path folder;
  private Path data;

  /** A free mass, whose X is [4 2; 2 2] and whose K is [2 2]. */
  @BeforeEach
  void writeData() throws IOException {
    data =
        Files.writeString(
            folder.resolve("data.m"),
            """
            A = [0 1; 0 0]; B = [0; 1]; C = [1 0]; Q = [4 0; 0 0]; R = 1;
            Mass = [1 0; 0 2]; Cross = [0.5; 0]; Speed = [0 0; 0 1]; Push = [1; 0];
            """);
  }

  private Invoked riccati(String options) {
    return lyap(("riccati -R @ " + options).replace("@", data.toString()));
  }

  @Test
  void riccatiGivesXWithItsGainAndItsPoles() {
    JsonObject result = riccati("-A @ -B @ -Q @ --json").json();
    assertThat(result.get("x")).hasToString("[[4.0,2.0],[2.0,2.0]]");
    assertThat(result.get("k")).hasToString("[[2.0,2.0]]");
    assertThat(result.getAsJsonArray("poles"))
        .hasSize(2)
        .allMatch(pole -> Math.abs(pole.getAsJsonArray().get(0).getAsDouble() + 1) < 1e-15);
    assertThat(result.keySet()).contains("residual", "error", "timeDomain");
    assertThat(riccati("-A @ -B @ -Q @ --json --estimate").json().keySet()).contains("accuracy");
  }

  @Test
  void itsOutputAndItsFilesCanBeReadBack() throws IOException {
    Path piped = Files.writeString(folder.resolve("piped"), riccati("-A @ -B @ -Q @").out());
    Path saved = folder.resolve("design.mat");
    Path table = folder.resolve("x.csv");
    riccati("-A @ -B @ -Q @ -o " + saved);
    assertThat(riccati("-A @ -B @ -Q @ -o " + table).out()).contains("K = ");
    assertThat(MatrixFile.read(table).matrix()).isEqualTo(matrix("4 2; 2 2"));
    for (Path file : new Path[] {piped, saved}) {
      assertThat(MatrixFile.read(file).matrix("X")).isEqualTo(matrix("4 2; 2 2"));
      assertThat(MatrixFile.read(file).matrix("K")).isEqualTo(matrix("2 2"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --discrete", " -E @:Mass -S @:Cross", " --discrete -S @:Cross"})
  void theEnginesAgree(String options) {
    Needs.engine(Engine.REFERENCE);
    Invoked checked = riccati("-A @ -B @ -Q @ --cross-check" + options);
    assertThat(checked.out()).contains("the engines agree");
    assertThat(checked.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "-A @ -B @ -Q @:Speed, 1, keeps the mode at 0.0",
    "-A @ -B @:Push -Q @, 1, no input reaches it",
    "-A @ -B @ -Q @ -E @:Speed, 1, E is singular",
    "-A @ -B @ -Q @:A, 2, Q is not symmetric",
    "-A @ -B @:C -Q @, 2, B is 1x2",
    "-A @ -B @ -Q @ -S @:Mass, 2, S is 2x2",
    "-A @ -B @, 2, -Q"
  })
  void aRefusalHasItsStatusAndItsCause(String options, int status, String message) {
    Invoked refused = riccati(options);
    assertThat(refused.err()).contains(message);
    assertThat(refused.status()).isEqualTo(status);
  }

  @Test
  void aCrossWeightThatIsNotUsedIsNamed() {
    Invoked run =
        lyap(false, "A = -1; B = 1; Q = 1; R = 1; S = 0.5", "riccati -A - -B - -Q - -R -");
    assertThat(run.status()).isZero();
    assertThat(run.err()).containsPattern("\\bS\\b.*not used");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --json", " -o @.npz"})
  void aSampledModelCanBeReadBack(String options) throws IOException {
    Path file = folder.resolve("sampled.npz");
    Invoked run = lyap("sample " + data + " --time 3" + options.replace("@.npz", file.toString()));
    StateSpace sampled =
        ModelFile.read(
            Files.exists(file) ? file : Files.writeString(folder.resolve("piped"), run.out()));
    assertThat(sampled.a()).isEqualTo(matrix("1 3; 0 1"));
    assertThat(sampled.b()).isEqualTo(matrix("4.5; 3"));
    assertThat(sampled.sampleTime()).isEqualTo(3);
  }

  @Test
  void aSampledModelGoesOnToItsRegulatorInDiscreteTimeAndIsNotSampledTwice() {
    String sampled = lyap("sample " + data + " --time 0.5").out();
    JsonObject design =
        lyap(false, sampled, "riccati -A - -B - -Q " + data + " -R " + data + " --json").json();
    assertThat(design.get("timeDomain").getAsString()).isEqualTo("discrete");
    Invoked again = lyap(false, sampled, "sample - --time 1");
    assertThat(again.err()).contains("already", "--continuous");
    assertThat(again.status()).isEqualTo(2);
  }
}
