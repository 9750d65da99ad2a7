package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Needs;

/** Which time domain the command takes, how it says so, and the scripts that it prints. */
class TimeDomainTest {
  /** Its Hankel value is 1 in continuous time, and 4/3 in discrete time. */
  private static final String LAG = "A = -0.5; B = 1; C = 1;\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "continuous-with-Ts.m, 1.42857143, continuous",
    "euler-dt.m, 1.42857143, continuous",
    "disturbance-E.m, 0.64124445, continuous",
    "workspace-dt.mat, 1.20771573, discrete",
    "workspace-dt.mat --continuous, 1.42857143, continuous",
    "sample_time.json, 1.20771573, discrete",
    "youngs-modulus.m, 0.69061723, continuous",
    "lqr-E.m, 0.69061723, continuous",
    "subplot.m, 0.69061723, continuous",
    "loop-after.m, 0.69061723, continuous",
    "fraction.m, 0.60025416, continuous",
    "parameters.m, 0.27624689, continuous",
    "parameters.m:plant, 0.27624689, continuous",
    "oberwolfach, 1.42857143, continuous",
    "oberwolfach/model, 1.42857143, continuous",
    "oberwolfach/model.A, 1.42857143, continuous",
    "streamed.npz, 2.44184452, continuous",
    "streamed-compressed.npz, 2.44184452, continuous"
  })
  void modelsAsPeopleTypeThem(String arguments, double largest, String domain) {
    Invoked run = lyap("hsv --json " + Needs.shared("typed-models") + "/" + arguments);
    assertThat(run.json().getAsJsonArray("hsv").get(0).getAsDouble())
        .isCloseTo(largest, within(1e-8));
    assertThat(run.json().get("timeDomain").getAsString()).isEqualTo(domain);
    assertThat(run.json().get("hasE").getAsBoolean())
        .isEqualTo(arguments.startsWith("oberwolfach"));
    assertThat(run.err().isEmpty()).isEqualTo(!arguments.startsWith("continuous-with"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | '' | continuous | the file gives no sample time",
        "Ts = 0 | '' | continuous | Ts is 0 in the file",
        "dt = 0.1 | '' | discrete | dt is 0.1 in the file",
        "SampleTime = 0.1 | '' | discrete | SampleTime is 0.1 in the file",
        "T_s = 300; Ts = 0 | '' | continuous | Ts is 0 in the file",
        "sample_time = [0 1 2] | '' | continuous | the file gives no sample time",
        "Ts = 0.1; dt = 0.2 | --continuous | continuous | --continuous was given",
        "'' | --discrete | discrete | --discrete was given",
        "Ts = 0.1; sys = ss(A, B, C, 0) | '' | continuous | the call of ss on line 2 gives no"
            + " sample time",
        "sys = ss(A, B, C, 0, 0.1) | '' | discrete | Ts is 0.1 in the call of ss on line 2",
        "sys = ss(A, B, C, 0, 0.1) | --continuous | continuous | --continuous was given"
      })
  void everyCommandSaysWhichAndWhy(String rest, String flag, String domain, String reason) {
    String options = flag.isEmpty() ? "" : " " + flag;
    for (String command :
        List.of(
            "hsv -",
            "hsv -A - -B - -C -",
            "reduce - --order 1",
            "solve -A - -C -",
            "factor -A - -B -")) {
      assertThat(lyap(true, LAG + rest, command + options).out())
          .as(command)
          .contains(domain + " time, since " + reason + "; no E\n");
    }
    JsonObject result = lyap(false, LAG + rest, "hsv - --json" + options).json();
    assertThat(result.get("timeReason").getAsString()).isEqualTo(reason);
    assertThat(result.getAsJsonArray("hsv").get(0).getAsDouble())
        .isCloseTo(domain.equals("discrete") ? 4 / 3.0 : 1, within(1e-15));
  }

  @Test
  void itSaysWhetherThereIsAnE() {
    assertThat(lyap(true, LAG + "E = 2; Ts = 1", "sylvester -A - -B - -C - -E -").out())
        .contains("continuous time, since --discrete was not given; with an E");
    assertThat(lyap(true, LAG + "E = 2;", "hsv -").out()).contains("with an E");
    assertThat(lyap(true, LAG + "E = [];", "solve -A - -C - -E -").out()).contains("no E");
  }

  @Test
  void whereNobodyWouldSeeItItGoesToStandardError() {
    String guess = "discrete time, since dt is 0.1 in the file; no E. --continuous overrides";
    assertThat(lyap(false, LAG + "dt = 0.1", "reduce - --order 1").err()).contains(guess);
    assertThat(lyap(false, LAG + "dt = 0.1", "hsv - --plot -").err()).contains(guess);
    assertThat(lyap(false, LAG + "A = -2; dt = 0.1", "hsv - --json").err())
        .contains(guess, "stable");
    assertThat(lyap(false, LAG, "hsv -").err()).isEmpty();
    assertThat(lyap(false, LAG, "hsv - --continuous --discrete").err()).contains("contradicts");
  }

  @Test
  void anOptionTakesTheVariableBeforeTheArgumentOfACall() {
    assertThat(lyap(false, "sys = ss(-0.5, 3, 1, 0);", "factor -A - -B -").out())
        .contains("\n3.0\n");
    Invoked changed = lyap(false, LAG + "sys = ss(A, B, C, 0); B = 2;", "factor -A - -B -");
    assertThat(changed.out()).contains("\n2.0\n");
    assertThat(changed.err()).contains("-B takes the variable B", "call of ss on line 2");
    assertThat(lyap(false, LAG + "sys = dss(A, B, C, 0, 2);", "factor -A - -B -").err())
        .contains("E may belong to the model");
  }

  @Test
  void aPipedModelHasOnlyMatlabsCommentsAndTheReleasedOnesStillRead() throws IOException {
    String piped = lyap("reduce examples/springs.m --order 2").out();
    assertThat(piped).startsWith("% order 2 of 6").doesNotContain("#");
    String released =
        """
        # order 1 of 6, error bound 1.0000e-01
        A = [
        -0.5
        ];
        B = [
        1.0E-5
        ];
        C = [
        3.0
        ];
        D = [
        0.25
        ];
        Ts = [
        0.1
        ];
        # fast engine: residual 1.00e-16, 0.010 s
        """;
    StateSpace old = ModelFile.read(Files.writeString(folder.resolve("old.m"), released));
    assertThat(Stream.of(old.a(), old.b(), old.c(), old.d()).map(matrix -> matrix.get(0, 0)))
        .containsExactly(-0.5, 1e-5, 3.0, 0.25);
    assertThat(old.sampleTime()).isEqualTo(0.1);
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "its file names have no line breaks")
  void aLineBreakInANameStaysInItsComment() throws IOException {
    Path model = Files.writeString(folder.resolve("lag.m"), LAG);
    String target = folder.resolve("x\n7\r8.txt").toString();
    String piped = lyap("hsv", model.toString(), "--estimate", "-o", target).out();
    assertThat(
            MatrixFile.read(Files.writeString(folder.resolve("piped.txt"), piped)).matrix().rows())
        .isEqualTo(1);
    assertThat(piped).contains("x?7?8.txt");
  }
}
