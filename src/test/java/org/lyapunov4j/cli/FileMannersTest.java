package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** How the command treats the files that it reads and writes. */
class FileMannersTest {
  private static final String LAG = "A = -0.5; B = 1; C = 1;\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "model.mat, 0.940836048",
    "struct.mat, 0.940836048",
    "struct.mat:sys, 0.940836048",
    "level-4.mat, 0.940836048",
    "model-7.3.mat, 0.940836048",
    "model.npz, 0.940836048",
    "model.json, 0.940836048",
    "folder, 0.940836048",
    "empty-E.mat, 0.940836048",
    "lower-case-e.mat, 1.102876689",
    "sample-time.mat, 1.199206361",
    "block-comment.m, 0.296796068",
    "scalar-D.m, 0.296796068",
    "transpose.m, 0.296796068",
    "script.m, 0.296796068",
    "model.mat -A @A.mtx.gz, 0.940836048",
    "model.mat -A @struct.mat:sys.A, 0.940836048",
    "model.mat -A @pandas-A.csv, 0.940836048",
    "model.mat -A @r-csv-A.csv, 0.940836048",
    "model.mat -B @r-table-B.txt, 0.940836048",
    "model.mat -B @r-csv2-B.csv, 0.940836048",
    "model.mat -B @pandas-index-B.csv, 0.940836048",
    "model.mat -B @pandas-no-header-B.csv --index, 0.940836048",
    "model.mat -C @pandas-no-index-C.csv --header, 0.940836048"
  })
  void filesAsPeopleSaveThem(String arguments, double largest) {
    Invoked run =
        lyap(("hsv --json @" + arguments).replace("@", Needs.shared("model-files") + "/"));
    assertThat(run.err()).isEmpty();
    assertThat(largest(run)).isCloseTo(largest, within(1e-9));
  }

  @Test
  void variablesSavedByMatlabAndRepeatedEntries() throws IOException {
    MatrixFile file = MatrixFile.read(Needs.shared("model-files/matlab-7.3-types.mat"));
    assertThat(file.matrix("data.arr_two_three")).isEqualTo(Dense.matrix("1 2; 3 4; 5 6"));
    assertThat(file.matrix("secondvar")).isEqualTo(Dense.matrix("1 2 3 4"));
    Matrix sparse = file.matrix("data.sparse_");
    assertThat(List.of(sparse.rows(), sparse.columns(), sparse.get(1, 4), sparse.get(3, 7)))
        .containsExactly(10, 8, 6.0, 7.0);
    assertThat(MatrixFile.read(Needs.shared("model-files/repeated-entries.mat")).matrix("A"))
        .isEqualTo(Dense.matrix("2 0; 1 7"));
  }

  @Test
  void aDashIsAStandardStream() {
    assertThat(largest(lyap(false, LAG, "hsv - --json"))).isCloseTo(1, within(1e-15));
    assertThat(lyap(true, LAG, "solve -A - -C -:C -o -").out()).contains("\n-1.0\n");
    assertThat(lyap(false, LAG, "hsv - --plot -").out()).startsWith("<svg").endsWith("</svg>\n");
    assertThat(Path.of("-")).doesNotExist();
  }

  @Test
  void doubtsAreWarnings() throws IOException {
    Path table = Files.writeString(folder.resolve("b.csv"), "0\n1.0\n");
    assertThat(lyap(false, LAG, "factor -A - -B " + table).err())
        .contains("warning", "header", "--header or --no-header");
    assertThat(lyap(false, LAG + "E = 2;", "factor -A - -B -").err())
        .contains("E may belong to the model");
    assertThat(lyap(false, LAG + "E = 2;", "factor -A - -B - -E -").err()).isEmpty();
    assertThat(lyap(false, LAG + "E = [];", "factor -A - -B - -E -").out()).contains("\n1.0\n");
  }

  @Test
  void aFlatListIsARowWhereOnlyARowFits() {
    String json = "{\"A\": [[-0.5, 0], [0, -0.5]], \"B\": [3, 0], \"C\": [2, 0], \"a\": -0.5}";
    assertThat(largest(lyap(false, json, "hsv -A - -B - -C - --json"))).isCloseTo(6, within(1e-14));
    assertThat(lyap(false, json, "factor -A - -B -:C").out()).contains("\n2.0 0.0\n");
    assertThat(lyap(false, json, "sylvester -A -:a -B -:A -C -").out()).contains("X, 1x2");
  }

  @Test
  void theSampleTimeDecides() {
    assertThat(largest(lyap(false, LAG + "Ts = 0.1", "hsv - --json")))
        .isCloseTo(4 / 3.0, within(1e-15));
    assertThat(largest(lyap(false, LAG + "Ts = 0.1", "hsv -A - -B - -C - --json")))
        .isCloseTo(4 / 3.0, within(1e-15));
    assertThat(lyap(false, LAG + "Ts = 0.1", "solve -A - -C -").out()).contains("-1.333333");
    Invoked contradiction = lyap(false, LAG + "Ts = 0", "hsv - --discrete");
    assertThat(contradiction.status()).isEqualTo(2);
    assertThat(contradiction.err()).contains("contradicts --discrete");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "factor -A @m.m -B @m.m -o @m.m | is an input",
        "hsv @m.m -o @link.m | is an input",
        "hsv @m.m --plot @p.png | SVG only",
        "hsv @m.m -o @x.xlsx | is not written in the format",
        "hsv @m.m --plot - --json | standard output",
        "hsv @m.m --header --no-header | contradicts",
        "factor -A examples/springs.m -E examples/springs.m -B examples/springs.m | add --transpose"
      })
  void aRefusalLosesNothing(String line, String message) throws IOException {
    Path model = Files.writeString(folder.resolve("m.m"), LAG);
    if (OS.WINDOWS.isCurrentOs()) {
      // A symbolic link takes a privilege there.
      Files.createLink(folder.resolve("link.m"), model);
    } else {
      Files.createSymbolicLink(folder.resolve("link.m"), model);
    }
    Invoked run = lyap(line.replace("@", folder + "/"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(folder.resolve("m.m")).hasContent(LAG);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("m.m", "link.m");
  }

  @Test
  void anExtensionGetsItsFormat() throws IOException {
    lyap(false, LAG, "solve -A - -C - -o " + folder.resolve("x.json"));
    assertThat(folder.resolve("x.json")).hasContent("{\"X\": [[-1.0]]}");
  }

  private static double largest(Invoked run) {
    return run.json().getAsJsonArray("hsv").get(0).getAsDouble();
  }
}
