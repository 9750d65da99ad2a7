package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/**
 * Models whose scripts compute and analyse them, and those that other tools export. A tilde ends a
 * line.
 */
class ScriptUsageTest {
  private static final String OSCILLATOR = "A = [0 1; -4 -0.6]; B = [0; 2]; C = [1 0];~";
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private StateSpace read(String script) throws IOException {
    return ModelFile.read(
        Files.writeString(
            folder.resolve("model.m"), script.replace("$", OSCILLATOR).replace('~', '\n')),
        warnings::add);
  }

  @ParameterizedTest
  @CsvSource({
    "step-Ts-c2d.m, 1.68573912",
    "step-dt-ode45.m, 1.68573912",
    "later-e-lqr.m, 1.68573912",
    "later-ts.m, 1.68573912",
    "later-D-eig-2x2.m, 1.03985381",
    "later-E-eig.m, 0.5",
    "scalar-E.m, 24",
    "index-assign.m, 1.68573912",
    "index-read.m, 1.68573912",
    "mass-inv.m, 1.68573912",
    "mass-backslash.m, 1.68573912",
    "tf-only.m, 1.68573912",
    "dslin.mat, 1.68573912"
  })
  void sharedFilesHaveTheirPeakGains(String file, double peak) throws IOException {
    assertThat(ModelFile.read(Needs.shared("typed-models/" + file), warnings::add).hInfinityNorm())
        .isCloseTo(peak, withinPercentage(1e-6));
    assertThat(warnings).singleElement().asString().contains("continuous time", "no E");
  }

  @Test
  void aLinearizationOfOpenFast() throws IOException {
    Path file = Needs.shared("typed-models/turbine.lin");
    StateSpace turbine = ModelFile.read(file);
    assertThat(turbine.a().get(3, 3)).isEqualTo(-0.977851546);
    assertThat(turbine.d().get(15, 8)).isEqualTo(-1561623.8);
    String text = Files.readString(file);
    assertThat(
            MatrixFile.read(
                    Files.writeString(
                        folder.resolve("a.lin"), text.substring(0, text.indexOf("B: 4"))))
                .matrix())
        .isEqualTo(turbine.a());
    Path cut =
        Files.writeString(
            folder.resolve("cut.lin"), text.substring(0, text.strip().lastIndexOf('\n')));
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> ModelFile.read(cut))
        .withMessageContaining("promises a 16x9 matrix");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "$Ts = 0.1; K = dlqr(A, B, eye(2), 1); | 0.1",
        "$P = dare(A', C', eye(2), 1); | 1",
        "$dt = 0.1; P = care(A, B, eye(2)); | 0",
        "$dt = 0.1; f = @(t, x) A*x; [t, x] = ode23s(f, [0 1], B); | 0",
        "$dt = 0.1; K = lqr(A, B, eye(2), 1); A = eye(2) + dt*A; | 0.1",
        "$Ts = 0.1; K = lqr(A, B, 1, 1); L = dlqr(A, B, 1, 1); | 0.1",
        "$Ts = 0.1; K = lqr(F, B, 1, 1); | 0.1",
        "dt = 0.1; A = [1 dt; 0 1]; B = [0; dt]; C = [1 0]; | 0.1",
        "G = tf([1 0], [1 -0.5], 0.25); | 0.25"
      })
  void theUseOfATellsTheTimeDomain(String script, double sampleTime) throws IOException {
    assertThat(read(script).sampleTime()).isEqualTo(sampleTime);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "$D = 3; [V, D] = eig(A); | 3 | 1",
        "$[V, D] = eig(A); D = 3; | 3 | 1",
        "$C = ctrb(A, B); E = eig(A); | 0 | 1",
        "$[E, D] = mine(A); | 0 | 3",
        "D = 0.6; A = [0 1; -4 -D]; B = [0; 2]; C = [1 0]; | 0 | 1",
        "E = 1; k = 4*E; A = [0 1; -k -0.6]; B = [0; 2]; C = [1 0]; | 0 | 1",
        "E = [1 0; 0 0.5]; A = E \\ [0 1; -2 -0.3]; B = E \\ [0; 1]; C = [1 0]; | 0 | 2",
        "A(2, 1:2) = [-4 -0.6]; A(1, end) = 1; B(2, 1) = 2; C(2) = 0; C(1) = 1; | 0 | 1"
      })
  void onlyWhatBelongsToTheModelIsTaken(String script, double d, int sentences) throws IOException {
    StateSpace system = read(script);
    assertThat(List.of(system.a(), system.b(), system.c(), system.d(), system.e()))
        .containsExactly(
            Dense.matrix("0 1; -4 -0.6"),
            Dense.matrix("0; 2"),
            Dense.matrix("1 0"),
            Matrix.diagonal(d),
            Matrix.identity(2));
    assertThat(warnings).hasSize(sentences);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "$E = blkdiag(1, 2); | save('model.mat','E','A','B','C','-v7')",
        "$[A, B] = c2d(A, B, 1); | save('model.mat','A','B','C','-v7')",
        "$A = expm(A); Ts = 1; [V, D] = eig(A); K = lqr(A, B, 1, 1); |"
            + " save('model.mat','A','B','C','-v7')",
        "$E = 2; A = expm(E*A); x = dlqr(A, B, 1, 1); | Ts = -1;"
            + " save('model.mat','A','B','C','Ts','-v7')",
        "$A = expm(A); D = 3; sample_time = 1;~[V, D] = eig(A); |"
            + " save('model.mat','A','B','C','sample_time','D','-v7'), before line 3",
        "G = tf([1 0 0], [1 1]); | numerator has the degree 2",
        "G = 2 * tf(1, [1 1]); x = 1; | no variable A"
      })
  void aRefusalAdvisesTheLineThatSavesTheRightModel(String script, String advice) {
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> read(script))
        .withMessageContaining(advice);
  }

  @Test
  void whatBecomesOfATransferFunctionIsNamed() throws IOException {
    assertThat(read("G = tf(2, [1 1]);~G = 3 * G;~T = feedback(G, 1);").c())
        .isEqualTo(Matrix.diagonal(2));
    assertThat(warnings.get(0)).contains("tf on line 1", "G on line 2", "feedback on line 3");
  }
}
