package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.cli.Invoked.lyap;
import static org.lyapunov4j.testing.Dense.matrix;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Function;
import javax.xml.parsers.DocumentBuilderFactory;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.cli.plots.DecayPlot;
import org.lyapunov4j.io.MatrixFile;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class CommandTest {
  private static final String EXAMPLE = "solve -A examples/A.txt -C examples/C.txt";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.testing.Kind#all")
  void everyCellOfTheGrid(Kind kind) throws IOException {
    Needs.engine(Engine.REFERENCE);
    Random random = new Random(1);
    Problem problem = kind.stable(random, 5);
    Matrix b = matrix(kind.op(Dense.gaussian(random, 2, 5)));
    Matrix c = matrix(Dense.symmetric(random, 5));
    String options =
        " -A "
            + write("a.mat", "A", matrix(problem.a()))
            + " --json --estimate --cross-check"
            + (kind.generalized()
                ? " -E " + write("e.mat", "Mass", matrix(problem.e())) + ":Mass"
                : "")
            + (kind.discrete() ? " --discrete" : "")
            + (kind.transposed() ? " --transpose" : "");
    JsonObject solved = lyap("solve -C " + write("c.mtx", "C", c) + options).json();
    JsonObject factored =
        lyap("factor --engine reference -B " + write("b.npy", "B", b) + options).json();
    assertThat(rows(solved, "x")).isEqualTo(problem.equation().solve(c).x());
    assertThat(problem.factorResidual(Dense.of(b), Dense.of(rows(factored, "u"))))
        .isLessThan(1e-14);
    assertThat(solved.keySet())
        .containsExactlyInAnyOrder(
            "x",
            "timeDomain",
            "timeReason",
            "hasE",
            "residual",
            "engine",
            "seconds",
            "error",
            "accuracy",
            "crossCheck");
    assertThat(factored.get("engine").getAsString()).isEqualTo("reference");
    assertThat(factored.getAsJsonObject("accuracy").keySet())
        .contains("separation", "reciprocalCondition", "forwardError");
    assertThat(factored.getAsJsonObject("crossCheck").get("difference").getAsDouble())
        .isLessThan(1e-13);
  }

  @Test
  void textOutputCanBeReadBack() throws IOException {
    Invoked run = lyap(EXAMPLE + " --estimate");
    assertThat(run.out()).contains("separation 4.9068, reciprocal condition 0.3611");
    assertThat(run.err()).isEmpty();
    assertThat(MatrixFile.read(Files.writeString(folder.resolve("x.txt"), run.out())).matrix())
        .isEqualTo(rows(lyap(EXAMPLE + " --json").json(), "x"));
    assertThat(lyap(EXAMPLE + " --estimate=sharp").out()).contains("reciprocal condition 0.2459");
  }

  @Test
  void aTerminalGetsASummaryAndProgress() throws Exception {
    Path identity = write("i.npy", "I", Matrix.identity(30));
    assertThat(lyap(true, "solve -A " + identity + " -C " + identity).out())
        .contains("30x30", "0.50000", "leading 6x6")
        .hasLineCount(10);
    StringWriter err = new StringWriter();
    try (Progress progress =
        new Progress(new Streams(new PrintWriter(err), true, new PrintWriter(err), true))) {
      progress.stage("Solving");
      for (int waited = 0; waited < 600 && !err.toString().contains("Solving"); waited++) {
        Thread.sleep(50);
      }
    }
    assertThat(err.toString())
        .containsPattern("Solving \\.\\.\\. \\d+\\.\\d s")
        .endsWith("\r\033[K");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hsv examples/springs.m", "slicot SG03BD examples/SG03BD.dat"})
  void theNumberOfThreadsCanBeChosen(String line) {
    int before = NativeRuntime.blasThreads();
    try {
      assertThat(lyap(line + " --threads " + (before % 3 + 1)).status()).isZero();
      assertThat(NativeRuntime.blasThreads()).isEqualTo(before % 3 + 1);
    } finally {
      NativeRuntime.setBlasThreads(before);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "factor -A examples/A.txt -B examples/C.txt | 1 | has a positive real part",
        "solve -A examples/A.txt -E examples/A.txt -C examples/C.txt --discrete | 1 | singular",
        "solve -A examples/A.txt -C examples/A.txt | 2 | C is not symmetric",
        "solve -A examples/A.txt -C examples/springs.m | 2 | C is 1x6",
        "solve -A examples/springs.m:F -C examples/C.txt | 2 | the file holds E, A, B, C",
        "solve -A examples/A.txt -C examples/C.txt --threads 0 | 2 | --threads is 0, but must be"
            + " from 1",
        "solve -A examples/A.txt:A -C examples/C.txt | 2 | no named variables",
        "solve -A nowhere.txt -C examples/C.txt | 2 | nowhere.txt: there is no such file",
        "solve -A examples -C examples/C.txt | 2 | folder",
        "solve -A examples/A.txt | 2 | -C",
        "solve -A examples/A.txt -C examples/C.txt --estimate=best | 2 | slicot or sharp",
        "solve -A examples/A.txt -C examples/C.txt --engine slow | 2 | slow",
        "hsv -A examples/A.txt | 2 | -B is missing",
        "hsv examples/springs.m --plot nowhere/p.svg | 2 | its folder does not exist"
      })
  void aFailureLeavesTheTargetAndStandardOutputAlone(String line, int status, String message)
      throws IOException {
    Path target = Files.writeString(folder.resolve("x.txt"), "kept");
    Invoked run = lyap(line + " -o " + target);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(message).doesNotContain("\tat ", "Exception");
    assertThat(run.out()).isEmpty();
    assertThat(target).hasContent("kept");
  }

  @Test
  void refiningGivesTheLastDigit() throws IOException {
    Problem problem =
        new Kind(false, false, false).problem(Dense.of(matrix("-1 1e3; -1e-3 0.999999")), null);
    Path a = write("a.txt", "A", matrix(problem.a()));
    String line = "solve --json -A " + a + " -C " + write("c.txt", "C", Matrix.identity(2));
    SimpleMatrix exact = Kronecker.solve(problem, Dense.identity(2));
    JsonObject refined = lyap(line + " --refine").json();
    assertThat(Dense.error(rows(refined, "x"), exact)).isLessThan(2e-16);
    assertThat(refined.get("error").getAsDouble()).isLessThan(2e-16);
    assertThat(refined.keySet()).doesNotContain("accuracy");
    assertThat(lyap(line).json().keySet()).doesNotContain("error");
  }

  @Test
  void theErrorsOfHankelValuesAreCommentsAndMarksInThePlot() throws IOException {
    Path plot = folder.resolve("decay.svg");
    String line = "hsv " + Needs.shared("models/heat-cont.mat");
    Invoked run = lyap(line + " --estimate --plot " + plot);
    assertThat(
            MatrixFile.read(Files.writeString(folder.resolve("hsv.txt"), run.out()))
                .matrix()
                .toColumnMajor())
        .isEqualTo(new Gson().fromJson(lyap(line + " --json").json().get("hsv"), double[].class));
    assertThat(run.out().lines().skip(1).limit(12))
        .allMatch(row -> row.matches(".* # error [\\d.e-]+"));
    assertThat(run.out().lines().skip(25).limit(170)).allMatch(row -> row.endsWith("only noise"));
    assertThat(Files.readString(plot)).contains("only noise", "fill=\"none\" stroke=\"#c8742a\"");
    assertThat(lyap("hsv examples/springs.m --plot " + plot).status()).isZero();
    assertThat(Files.readString(plot)).doesNotContain("noise");
  }

  @Test
  void hankelSingularValuesAndTheirPlot() throws Exception {
    Path plot = folder.resolve("decay.svg");
    Path output = folder.resolve("hsv.mat");
    Invoked run =
        lyap(
            "hsv "
                + Needs.shared("models/rail_371.mat")
                + " --json --plot "
                + plot
                + " -o "
                + output);
    double[] values = new Gson().fromJson(run.json().get("hsv"), double[].class);
    assertThat(values[0]).isCloseTo(0.19405476, within(1e-8));
    assertThat(MatrixFile.read(output).matrix("hsv").toColumnMajor()).isEqualTo(values);
    NodeList dots =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(plot.toFile())
            .getElementsByTagName("circle");
    Function<Integer, Double> drop =
        k ->
            Double.parseDouble(((Element) dots.item(k)).getAttribute("cy"))
                - Double.parseDouble(((Element) dots.item(0)).getAttribute("cy"));
    assertThat(drop.apply(40) / drop.apply(15))
        .isCloseTo(
            Math.log(values[40] / values[0]) / Math.log(values[15] / values[0]), within(0.01));
    assertThat(DecayPlot.svg(new double[] {0, 0}, new double[2], false))
        .contains("the largest 0 of 2")
        .doesNotContain("NaN");
  }

  @Test
  void helpVersionAndClassPath() throws Exception {
    for (String command :
        new String[] {"", "solve ", "factor ", "sylvester ", "hsv ", "reduce ", "slicot "}) {
      assertThat(lyap(command + "--help").out()).contains("Example", "  lyap " + command);
    }
    assertThat(lyap("").status()).isEqualTo(2);
    assertThat(lyap("--version").out())
        .contains("lyapunov4j 0.", "OpenBLAS 0.3.31", "BLAS kernel", "Reference: ");
    assertThat(lyap("--classpath").out()).contains("openblas");
    ChildJvm.Result absent =
        new ChildJvm()
            .environment("LYAPUNOV4J_SLICOT", "/nowhere")
            .run(Lyap.class, (EXAMPLE + " --cross-check").split(" "));
    assertThat(absent.status()).isEqualTo(2);
    assertThat(absent.output()).contains("LYAPUNOV4J_SLICOT").hasLineCount(1);
  }

  private Path write(String file, String name, Matrix matrix) throws IOException {
    MatrixFile.write(folder.resolve(file), name, matrix);
    return folder.resolve(file);
  }

  private static Matrix rows(JsonObject json, String key) {
    return Matrix.ofRows(new Gson().fromJson(json.get(key), double[][].class));
  }
}
