package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.cli.Invoked.lyap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.cli.examples.ExampleProgram.Routine;
import org.lyapunov4j.testing.Needs;

class SlicotCommandTest {
  private static final String PENCIL = "-1 3 -4 0 5 -2 -4 4 1 2 1 3 2 0 1 4 5 1";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Routine.class)
  void slicotsExamplesGiveSlicotsText(Routine routine) throws IOException {
    String expected = Files.readString(Needs.shared("slicot-examples/" + routine + ".res"));
    for (Engine engine : Engine.values()) {
      assertThat(
              lyap(
                  "slicot "
                      + routine
                      + " "
                      + Needs.shared("slicot-examples/" + routine + ".dat")
                      + " --engine "
                      + Needs.engine(engine)))
          .isEqualTo(new Invoked(0, expected, ""));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SG03BD EXAMPLE PROGRAM DATA 3 1 C N N " + PENCIL + " 2.0 -1.0 7.0",
        "3 1 C N N\n" + PENCIL + "\n2 -1 7",
        "\n3 1 C N N\n" + PENCIL + "\n2 -1 7",
        "\ufeffOrder 3\r\n"
            + "3,1,'c',n,no  N, M and flags\r\n"
            + "-1,3,-4,\r\n"
            + "0,5,-2,-4,4,1,\r\n"
            + "2 1 3 2 1*0.0 1 4 5 1 ! E\r\n"
            + "2d0 \u22121 7 /\r\n"
            + "The end\r\n"
      })
  void listDirectedForms(String data) throws IOException {
    assertThat(run("sg03bd", data)).isEqualTo(lyap("slicot SG03BD examples/SG03BD.dat"));
    assertThat(run("sg03bd", data).out())
        .contains(
            "   1.6003  -0.4418  -0.1523\n"
                + "   0.0000   0.6795  -0.2499\n"
                + "   0.0000   0.0000   0.2041\n");
  }

  @Test
  void aRepeatMayRunOnIntoTheNextMatrix() throws IOException {
    assertThat(run("SB03MD", "title\n2 C N X N\n-1 2*0.0 2*-1 2*0 -3").out())
        .contains("   0.5000   0.0000\n   0.0000   1.5000");
  }

  @Test
  void aTransposedBHasARowPerState() throws IOException {
    assertThat(run("SG03BD", "title\n2 3 C N T\n-.5 0 0 -.5\n1 0 0 1\n1 2 2\n0 0 0").out())
        .contains("   3.0000   0.0000\n   0.0000   0.0000");
  }

  @ParameterizedTest
  @CsvSource({"F, T, O", "F, T, R", "F, N, R", "N, C, R"})
  void theEstimateExampleJudgesTheEquationThatItSolved(String fact, String trans, String lyapun)
      throws IOException {
    String basis = fact.equals("F") ? "0.6 0.8 -0.8 0.6" : "";
    assertThat(
            run(
                    "SB03QD",
                    "title\n2 B "
                        + fact
                        + " "
                        + trans
                        + " L "
                        + lyapun
                        + "\n-1 2 0 -3\n"
                        + basis
                        + "\n1 0 2 5")
                .out())
        .contains("error bound =   0.0000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 1 X N N -1 1 1 | line 2: DICO must be one of the letters CD",
        "-1 1 C N N | N must be a whole number",
        "20000 1 C N N 1 | the file ends inside A",
        "1 1 C N N -1,,1 | an entry of E is left undefined",
        "1 1 C N N -1 1* 1 | an entry of E is left undefined",
        "1 1 C N N -1 1.2.3 1 | '1.2.3' in E is not a number",
        "1 1 C N N -1 1 1 1 | line 2: there are more numbers"
      })
  void faultsAreNamed(String data, String cause) throws IOException {
    Invoked run = run("SG03BD", "title\n" + data);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void infoIsPrintedAsTheExamplePrintsIt() throws IOException {
    Invoked run = run("SG03BD", "title\n1 1 C N N 1 1 1");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).endsWith(" INFO on exit from SG03BD =  5\n");
    assertThat(run.err()).contains("eigenvalue 1.0 has a positive real part");
  }

  private Invoked run(String routine, String data) throws IOException {
    return lyap("slicot " + routine + " " + Files.writeString(folder.resolve("example.dat"), data));
  }
}
