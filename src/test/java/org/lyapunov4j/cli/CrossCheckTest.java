package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

class CrossCheckTest {
  @TempDir Path folder;

  @Test
  void enginesThatDisagreeGiveStatus3() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(
            folder.resolve("m.m"),
            "A = [-1e200 1e200; -1e200 -1e200]\nE = [1e200 0; 0 1e200]\nC = [1e300 0; 0 1e300]");
    Invoked run = lyap("solve -A " + model + " -E " + model + " -C " + model + " --cross-check");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err())
        .contains(
            "disagree", "[fast] Solved", "[reference] The reference SLICOT returned non-finite");
    assertThat(lyap("factor -A examples/A.txt -B examples/C.txt --cross-check").status())
        .isEqualTo(1);
  }

  @Test
  void bothEnginesHeedTheStabilityMargin() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model = Files.writeString(folder.resolve("m.m"), "A=[-1e-7 0;0 -1]; B=[1;1]; C=[1 1]");
    Invoked run = lyap("norm " + model + " --margin 1e-5 --cross-check --json");
    assertThat(run.status()).isZero();
    assertThat(run.json().getAsJsonObject("crossCheck").getAsJsonObject("reference").toString())
        .contains("\"stable\":false", "\"peakGain\":null", "\"peakFrequency\":0.0");
    assertThat(lyap("norm " + model + " --margin 1e-8 --cross-check").out())
        .contains("peak gain       10000001.0", "the engines agree");
  }

  /** In these units SLICOT takes the Lyapunov equation for singular. */
  @Test
  void normReportsARefusalOfOneEngineAsADisagreement() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(folder.resolve("m.m"), "A=[-1 1e20;0 -2]; B=[1;1e-20]; C=[1 1e20]");
    Invoked run = lyap("norm " + model + " --cross-check");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("disagree");
  }

  /** SLICOT 5.0 gives this mass negative variances. */
  @Test
  void theInaccurateEngineIsNamed() throws IOException {
    Needs.engine(Engine.REFERENCE);
    Path model =
        Files.writeString(
            folder.resolve("m.m"), "A = [0 1; -1e9 -1e5]\nE = [1 0; 0 1e5]\nC = [0 0; 0 -1]");
    Invoked run =
        lyap(
            "solve -A "
                + model
                + " -E "
                + model
                + " -C "
                + model
                + " --transpose --cross-check --json");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("the reference engine is the inaccurate one");
    JsonObject json = new Gson().fromJson(run.out(), JsonObject.class);
    Matrix x = Matrix.ofRows(new Gson().fromJson(json.get("x"), double[][].class));
    assertThat(Dense.errorInOwnUnits(Dense.of(x), SimpleMatrix.diag(5e-15, 5e-11)))
        .isLessThan(1e-11);
    JsonObject check = json.getAsJsonObject("crossCheck");
    assertThat(check.get("agree").getAsBoolean()).isFalse();
    assertThat(check.getAsJsonObject("fast").get("error").getAsDouble()).isLessThan(1e-11);
    assertThat(check.getAsJsonObject("reference").get("error").getAsDouble()).isGreaterThan(0.1);
  }
}
