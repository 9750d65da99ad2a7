package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Weighting;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Weights;

/** The options of reduce for a band and for weights, and those of sample. */
class DesignOptionsTest {
  private static final String SPRINGS = "examples/springs.m";
  @TempDir Path folder;

  @Test
  void aBandIsReportedAndMarked() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path plot = folder.resolve("band.svg");
    Invoked run =
        lyap("reduce " + SPRINGS + " --order 2 --band 1,2 --json --cross-check --plot " + plot);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json().get("errorBound").isJsonNull()).isTrue();
    assertThat(run.json().get("peakError").getAsDouble())
        .isEqualTo(ModelFile.read(Path.of(SPRINGS)).truncated(2, Weighting.band(1, 2)).peakError());
    assertThat(plot).content().contains(">band<").doesNotContain(">bound<", "NaN", "Infinity");
    assertThat(lyap("reduce " + SPRINGS + " --order 2 --band 1,inf").out())
        .contains("no error bound", "in the band");
  }

  @Test
  void weightsComeFromModelFiles() throws IOException {
    Path file = folder.resolve("weight.mat");
    StateSpace weight = Weights.bandPass(1, 1, 2);
    ModelFile.write(file, weight);
    StateSpace springs = ModelFile.read(Path.of(SPRINGS));
    Map.of(
            "--input-weight @",
            Weighting.ofInput(weight),
            "--output-weight @",
            Weighting.ofOutput(weight),
            "--input-weight @ --output-weight @",
            Weighting.of(weight, weight))
        .forEach(
            (options, weighting) ->
                assertThat(
                        lyap("reduce "
                                + SPRINGS
                                + " --order 2 --json "
                                + options.replace("@", file.toString()))
                            .json()
                            .get("peakError")
                            .getAsDouble())
                    .isEqualTo(springs.truncated(2, weighting).peakError()));
    assertThat(
            lyap("reduce " + SPRINGS + " --order 2 --input-weight " + file + " -o " + file).err())
        .contains("would be lost");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@", "-A @ -B @"})
  void sampleNeedsNoC(String model) throws IOException {
    Path script =
        Files.writeString(folder.resolve("plant.m"), "c = 0.6; A = [0 1; -4 -c]; B = [0; 2];");
    Invoked run = lyap("sample --time 0.5 --json " + model.replace("@", script.toString()));
    assertThat(run.json().get("c")).hasToString("[[1.0,0.0],[0.0,1.0]]");
    assertThat(run.err()).contains("the outputs are the states");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--order 2 --band 1 | two frequencies",
        "--order 2 --band 2,1 | must rise",
        "--tolerance 1 --band 1,2 | Give --order",
        "--order 2 --band 1,2 --low-rank | contradicts --band",
        "--order 2 --band 1,2 --input-weight x | cannot be combined"
      })
  void optionsThatDoNotFit(String options, String cause) {
    Invoked run = lyap("reduce " + SPRINGS + " " + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"--tustin @, 0", "@ --tustin, 0", "--tustin=3 @, 3", "--tustin 3 @, 3"})
  void tustinsRuleWithAndWithoutAFrequency(String arguments, double frequency) throws IOException {
    JsonObject json = lyap("sample --time 0.5 --json " + arguments.replace("@", SPRINGS)).json();
    assertThat(json.getAsJsonArray("d").get(0).getAsJsonArray().get(0).getAsDouble())
        .isEqualTo(ModelFile.read(Path.of(SPRINGS)).sampledByTustin(0.5, frequency).d().get(0, 0));
  }
}
