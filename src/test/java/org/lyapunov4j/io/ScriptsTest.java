package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.lyapunov4j.io.ModelFileTest.parts;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;

/** In the texts of these tests, a tilde stands for a line's end. */
class ScriptsTest {
  private static final String ABC = "A = [-1 2; -3 -4]; B = [5; 6]; C = [7 8];~";
  private static final StateSpace PLAIN =
      StateSpace.continuous(matrix("-1 2; -3 -4"), matrix("5; 6"), matrix("7 8"));

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "[1 -2] | 1 -2",
        "[1 - 2] | -1",
        "[1-2, 1- 2] | -1 -1",
        "[k -k (k) (1 -2)] | 4 -4 4 -1",
        "[2.5+273 1e+2] | 275.5 100",
        "[-2^2 2^-1 2^3^2 -k^-1*8] | -4 0.5 64 -2",
        "[1/2*k 2\\k 1 + 2*3] | 2 2 7",
        "[1./[1 2] 2.^[1 2]] | 1 0.5 2 4",
        "[v' v.'] | 1 1; 2 2",
        "v ' * v | 1 2; 2 4",
        "v' + v | 2 3; 3 4",
        "[1 1; 0 1]^5 | 1 5; 0 1",
        "[zeros(2, 1) eye(2); -k -v] | 0 1 0; 0 0 1; -4 -1 -2",
        "[[1 0] [0 2]] | 1 0 0 2",
        "[[1; 2], [3; 4]] | 1 3; 2 4",
        "[[1 2] 3~4 5 6] | 1 2 3; 4 5 6",
        "[[], v; [] ; v] | 1 2; 1 2",
        "[k ... more~1 % first~~2 k] | 4 1; 2 4",
        "[1 2 ...~~3 4] | 1 2; 3 4",
        "diag(v) + diag(3, 1) + ones([1 2]) | 2 4; 1 3",
        "diag([1 2; 3 4]) | 1; 4",
        "[sqrt(k) exp(0) cos(pi) cosd(90) sind(-90) log2(8) p.m] | 2 1 -1 0 -1 3 9"
      })
  void anExpressionMeansWhatItDoesInMatlab(String expression, String expected) throws IOException {
    Matrix found =
        MatrixFile.read(write("k = 4; v = [1 2]; p.m = 9;~X = " + expression + ";~k = 0;"))
            .matrix("X");
    assertThat(found).isEqualTo(matrix(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "expm(v) | the function expm",
        "inv(v) | square",
        "inv([1 2 3; 4 5 6; 7 8 9]) | singular",
        "v(3) | the index of v lies outside",
        "v(0.5) | whole numbers",
        "1:3 | ':'",
        "1 / v | division by a matrix",
        "v * v | a 1x2 and a 1x2",
        "[v v'] | 2x1 block",
        "[v; 1] | this row has 1",
        "[1 2; 3 4]^0.5 | whole powers",
        "sqrt(-1) | complex",
        "eye(2)*[1/0; 1] | undefined",
        "(-8)^(1/3) | complex",
        "[1 2i] | complex",
        "2^-1^2 | parentheses",
        "[1 +] | missing",
        "[[1, 2], [3, 4]] | Python",
        "mass | mass has no value",
        "zeros(1e6) | 1000000x1000000",
        "diag(1, 1e9) | 1000000001x1000000001",
        "ones(1500) * ones(1500) | products",
        "zeros(1.5) | such arguments"
      })
  void anythingElseIsRefusedWithItsLineAndTheWayAround(String expression, String cause)
      throws IOException {
    MatrixFile file = MatrixFile.read(write("v = [1 2];~t = " + expression + ";~X = 2 * t;"));
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> file.matrix("X"))
        .withMessageContainingAll("line 2", cause, "save('model.mat','X','-v7')");
    assertThat(file.matrix("v")).isEqualTo(matrix("1 2"));
  }

  @Test
  void depthAndLengthCannotExhaustTheStackOrTheHeap() throws IOException {
    int many = 20_000;
    assertThat(MatrixFile.read(write("X = 0;~" + "X = X + 1;~".repeat(many))).matrix("X").get(0, 0))
        .isEqualTo(many);
    assertThat(MatrixFile.read(write("X = 1 " + "- ".repeat(many) + "1;")).matrix("X").get(0, 0))
        .isEqualTo(2);
    for (String script :
        List.of(
            "X = " + "(".repeat(many) + "1" + ")".repeat(many) + ";",
            "X = " + "[".repeat(many) + "1" + "]".repeat(many) + ";",
            "X = 1;~" + "X = [X X; X X];~".repeat(40))) {
      assertThatExceptionOfType(MatrixFileException.class)
          .isThrownBy(() -> MatrixFile.read(write(script)).matrix("X"))
          .withMessageMatching(".*(nested more than|one that is computed).*");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ABC + "for k = 1:10~y(k) = A(1, end);~if k > 2, break, end~end",
        ABC + "subplot 211, hold on~print -dpng plot.png~syms s~disp 'it''s 5% done; A = 0'",
        ABC + "if ok && !done~x = 1;~else y = 2;~endif~z = zeros(1e6);",
        ABC + "plot(t, y, A=2)~[y(A), t] = size(B);~A~B'",
        ABC + "return~A = 0;",
        ABC + "function y = other(x)~A = 1; y = x;~end",
        ABC + "Ts = 0.1; E = 2; sys = ss(A, B, C, 0); A = A - B * C; load more~x = [1",
        "load data~F = [-1 2; -3 -4]; G = [5; 6]; sys = ss(F, G, [7 8], [], 'StateName', {'x',"
            + " 'v'});",
        "step(ss(-[1 -2; 3 4], ...~[5 6]', [7 8], 0))",
        "a = -1; b = 5; c = 7;~A = [a 2; -3 -4];~B = [b; 6];~C = [c 8];~subplot 211",
        "dss([-1 2; -3 -4], [5; 6], [7 8], 0, [], 0)"
      })
  void whatChangesNoNeededNameIsSkipped(String script) throws IOException {
    assertThat(parts(read(script))).isEqualTo(parts(PLAIN));
    assertThat(warnings).singleElement().asString().contains("continuous time", "no E");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "for k = 1:2, A(k, k) = 0; end | inside the for of line 2",
        "for A = 1:2, end | inside the for",
        "if x A = 1; end | inside the if",
        "if x, y = 1; else A = 1; end | inside the if",
        "try, x = 1; catch E, end | inside the try",
        "while x, k = 2; end, A = k * A; | k is changed",
        "if x, clear A; end | clear A",
        "if x, return; end | return",
        "if x, sys = ss(A, B, C, 0); end | ss is called inside the if",
        "for k = 1:2 | has no end",
        "ok = !x; A = f(1); | the function f",
        "A++ | changes A",
        "A.x(2).y = 1; A(2).z = 1; | changes A",
        "syms A | changes A",
        "Ts 0.1 | changes Ts",
        "x = evalc('A = 1'); | could change a matrix",
        "setup; sys = ss(A, B, C, 0); | 'setup' could change",
        "A = sqrt(A); function y = sqrt(x), y = x; end | the function sqrt",
        "G = ss(A - B * lqr(A, B, 1, 1), B, C, 0); | dssdata(G); save(",
        "sys = ss(A, B, C, 0, 1, 2); | more than 5"
      })
  void whatMayChangeOneIsRefused(String statements, String cause) {
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> read(ABC + statements))
        .withMessageContainingAll("line 2", cause, "save('model.mat'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ss(A, B, C, 9, h) | 0.25 | false",
        "ss(A, B, C, 9, []) | 1 | false",
        "ss(A, B, C, 9, 'Ts', 2 * h) | 0.5 | false",
        "ss(A, B, C, 9, Name='x', Ts=h) | 0.25 | false",
        "dss(A, B, C, 9, M) | 0 | true",
        "dss(A, B, C, 9, M, -1) | 1 | true",
        "ss(A, B, C, 9, 'E', M) | 0 | true"
      })
  void theFirstCallGivesTheSampleTimeAndE(String call, double time, boolean hasE)
      throws IOException {
    StateSpace expected = PLAIN.withD(matrix("9")).withSampleTime(time);
    StateSpace found =
        read(
            ABC
                + "h = 1/4; Ts = 7; E = 3; M = [2 0; 1 3];~sys = "
                + call
                + ";~sys.Ts = 5; two = ss(1, 2, 3, 4, 5);");
    assertThat(parts(found)).isEqualTo(parts(hasE ? expected.withE(matrix("2 0; 1 3")) : expected));
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("on line 3", "sys.Ts on line 4, ss on line 4"),
            last ->
                assertThat(last)
                    .contains(time > 0 ? "discrete" : "continuous", hasE ? "with an E" : "no E"));
  }

  @Test
  void aDelayIsNotDroppedInSilence() throws IOException {
    read(ABC + "sys = ss(A, B, C, 0, 'InputDelay', 2);");
    assertThat(warnings.get(0)).contains("'InputDelay'", "not used");
  }

  @Test
  void outsideAMatlabFileNestedListsAreThoseOfPython() throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), "A = [[1, 2], [3, 4]]");
    assertThat(MatrixFile.read(file).matrix()).isEqualTo(matrix("1 2; 3 4"));
  }

  @Test
  void aTitleWithAFormulaDoesNotMakeATableAScript() throws IOException {
    for (String table : List.of("y = force (N)~1 2~3 4", "y = force [N]~u 1 2~v 3 4")) {
      assertThat(MatrixFile.read(write(table)).matrix()).isEqualTo(matrix("1 2; 3 4"));
    }
  }

  private Path write(String script) throws IOException {
    return Files.writeString(folder.resolve("script.m"), script.replace('~', '\n'));
  }

  private StateSpace read(String script) throws IOException {
    return ModelFile.read(write(script), warnings::add);
  }
}
