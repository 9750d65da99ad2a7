package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;

class TextFilesTest {
  private static final Matrix EXPECTED = matrix("1.5 -2 0; 3 0.25 400");
  private static final String MARKET = "%%MatrixMarket matrix ";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5 -2 0\n3 0.25 400\n",
        "1.5,-2,0\r\n3,.25,4e2",
        "1.5, -2, 0\r3,\t0.25, +400.\r",
        "1.5\t-2\t0\n3\t0.25\t400\t\n",
        "  1.5 \t -2   0\n\n\n\t3 0.25\t\t400\n\u001a",
        "1,5;-2;0\n3;0,25;400\n",
        "sep=;\n1,5;-2;0;\n;;;\n3;0,25;400;\n",
        "1,5\t-2\t0\n3\t0,25\t400\n",
        "\"1,5\",\"-2\",\"0\"\n\"3\",\"0,25\",\"400\"\n",
        "'1.5' '-2' '0'\n\"3\" \"0.25\" \"400\"\n",
        "# comment 1 2 3\n% another\n1.5 -2 0 # first\n// third\n3 0.25 400 % second\n",
        "State matrix of order 2\nx1,x2,x3\n1.5,-2,0,\n3,0.25,400,\n",
        "x [m],y [m],v [m/s]\n1.5,-2,0\n3,0.25,400\n",
        ",,,\n,1.5,-2,0\n,3,0.25,400\n",
        "1.5D+00 \u22122.0d0 0\n0.3D1\u00a02.5E-1 0.4+003\n",
        "1.5 -2 0;\n3 0.25 400;\n",
        "[1.5 -2 0; 3 0.25 400]",
        "[1.5 3; -2 0.25; 0 400]'",
        "%{\n9 9 9\n%}\n1.5 -2 0\n3 0.25 400\n",
        ",0,1,2\n0,1.5,-2.0,0.0\n1,3.0,0.25,400.0\n",
        "index,0,1,2\n7,1.5,-2,0\n9,3,0.25,400\n",
        "Unnamed: 0,a,b,c\n0,1.5,-2,0\n1,3,0.25,400\n",
        ",a,b,c\n2020-01-01 10:00,1.5,-2,0\n2020-01-02 10:00,3,0.25,400\n",
        "     0     1    2\n0  1.5 -2.00    0\n1  3.0  0.25  400\n",
        "state,u,v,w\nx1,1.5,-2,0\nx2,3,0.25,400\n",
        "state,0,1,2\nx1,1.5,-2,0\nx2,3,0.25,400\n",
        "x1\t1.5\t-2\t0\nx2\t3\t0.25\t400\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0\n\"2\",3,0.25,400\n",
        "\"\";\"V1\";\"V2\";\"V3\"\n\"1\";1,5;-2;0\n\"2\";3;0,25;400\n",
        "\"a\" \"b\" \"c\"\n\"first row\" 1.5 -2 0\n\"second row\" 3 0.25 400\n",
        "V1 V2 V3\n4 1.5 -2 0\n8 3 0.25 400\n",
        "\"1\" 1.5 -2 0\n\"2\" 3 0.25 400\n",
        "\"1\",\"2\",\"3\"\n1.5,-2,0\n3,0.25,400\n",
        "% model\nA = [1.5, -2, ...\n 0;  % first\n 3, 0.25, 400];\n",
        "[[1.5, -2, 0],\n [3, 0.25,\n 400]]",
        "# Created by Octave 8\n"
            + "# name: A\n"
            + "# type: matrix\n"
            + "# rows: 2\n"
            + "# columns: 3\n"
            + " 1.5 -2 0\n"
            + " 3 0.25 400\n\n\n",
        "# name: A\n# type: float matrix\n# ndims: 2\n 2 3\n 1.5\n 3\n -2\n 0.25\n 0\n 400\n",
        "# name: A\n"
            + "# type: sparse matrix\n"
            + "# nnz: 5\n"
            + "# rows: 2\n"
            + "# columns: 3\n"
            + "1 1 1.5\n"
            + "2 1 3\n"
            + "1 2 -2\n"
            + "2 2 0.25\n"
            + "2 3 400\n",
        MARKET + "array real general\n% note\n2 3\n1.5\n3\n-2\n0.25\n0\n400\n",
        "%%MatrixMarket MATRIX Coordinate Real General\n"
            + "2 3 6\n\n"
            + "2 3 300\n"
            + "1 1 1.5\n"
            + "2 1 3\n"
            + "1 2 -2\n"
            + "2 2 0.25\n"
            + "2 3 100\n"
      })
  void everyWayOfWritingItGivesTheSameMatrix(String text) throws IOException {
    assertThat(read(text).matrix()).isEqualTo(EXPECTED);
    for (String encoding : new String[] {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"}) {
      assertThat(read(("\ufeff" + text).getBytes(Charset.forName(encoding))).matrix())
          .as(encoding)
          .isEqualTo(EXPECTED);
    }
  }

  @Test
  void encodingsWithoutAMark() throws IOException {
    for (String encoding : new String[] {"UTF-16LE", "UTF-16BE", "windows-1252"}) {
      assertThat(
              read("Gr\u00f6\u00dfe\n1.5 \u20132 0\n3 0.25 400".getBytes(Charset.forName(encoding)))
                  .matrix())
          .isEqualTo(EXPECTED);
    }
  }

  @Test
  void symmetricStorage() throws IOException {
    assertThat(read(MARKET + "array integer symmetric\n2 2\n1\n2\n3\n").matrix())
        .isEqualTo(matrix("1 2; 2 3"));
    assertThat(read(MARKET + "array real skew-symmetric\n3 3\n1\n2\n3\n").matrix())
        .isEqualTo(matrix("0 -1 -2; 1 0 -3; 2 3 0"));
    assertThat(read(MARKET + "coordinate integer symmetric\n2 2 2\n1 1 1\n2 1 2\n").matrix())
        .isEqualTo(matrix("1 2; 2 0"));
    assertThat(read(MARKET + "coordinate real skew-symmetric\n2 2 1\n2 1 2\n").matrix())
        .isEqualTo(matrix("0 -2; 2 0"));
  }

  @Test
  void namedVariables() throws IOException {
    MatrixFile octave =
        read(
            "# name: E\n"
                + "# type: diagonal matrix\n"
                + "# rows: 2\n"
                + "# columns: 2\n"
                + "1\n"
                + "2\n\n"
                + "# name: k\n"
                + "# type: scalar\n"
                + "7\n");
    assertThat(octave.matrix("E")).isEqualTo(matrix("1 0; 0 2"));
    assertThat(octave.matrix("k")).isEqualTo(matrix("7"));
    MatrixFile script = read("A = [1 2\n3 4]; B = [5; 6]\n");
    assertThat(script.matrix("B")).isEqualTo(matrix("5; 6"));
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> script.matrix("C"))
        .withMessageContaining("no variable C; the file holds A, B");
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(script::matrix)
        .withMessageContaining("name the variable");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1,2/1.0,0.0,2.0 | HEADER | 0 1 2; 1 0 2 | 1 0 2",
        "0,1,2/4,5,6 | HEADER | 0 1 2; 4 5 6 | 4 5 6",
        "0/1.5/2.5 | HEADER | 0; 1.5; 2.5 | 1.5; 2.5",
        "0,1.5/1,2.25 | INDEX | 0 1.5; 1 2.25 | 1.5; 2.25",
        "k,u/1,4/2,5/3,6 | INDEX | 1 4; 2 5; 3 6 | 4; 5; 6"
      })
  void numbersThatMayBeLabelsStayDataUntilTheUserSays(
      String text, TableLayout labels, String asData, String asLabels) throws IOException {
    Path path = Files.writeString(folder.resolve("table.csv"), text.replace('/', '\n'));
    List<String> warnings = new ArrayList<>();
    assertThat(MatrixFile.read(path, warnings::add).matrix()).isEqualTo(matrix(asData));
    assertThat(MatrixFile.read(path, warnings::add, labels).matrix()).isEqualTo(matrix(asLabels));
    assertThat(MatrixFile.read(path, warnings::add, TableLayout.valueOf("NO_" + labels)).matrix())
        .isEqualTo(matrix(asData));
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("table.csv", labels.name().toLowerCase(Locale.ROOT), "TableLayout." + labels);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 1/-2 -3 | 0 1; -2 -3",
        "0.0,1.0,2.0/1.0,0.5,2.0/2.0,0.5,2.0 | 0 1 2; 1 0.5 2; 2 0.5 2",
        "Matrix/1 5/2 7 | 1 5; 2 7",
        "n = 2/1 5/3 7 | 1 5; 3 7",
        "'\"V1\"/1,5/2/-3,125' | 1.5; 2; -3.125",
        "'\"V1\"/\"1\" 1.5' | 1.5"
      })
  void plainTablesRaiseNoDoubt(String text, String expected) throws IOException {
    Path path = Files.writeString(folder.resolve("table.csv"), text.replace('/', '\n'));
    List<String> warnings = new ArrayList<>();
    assertThat(MatrixFile.read(path, warnings::add).matrix()).isEqualTo(matrix(expected));
    assertThat(MatrixFile.read(path, warnings::add, TableLayout.HEADER, TableLayout.INDEX).matrix())
        .isEqualTo(matrix(expected));
    assertThat(warnings).isEmpty();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("", "no row of numbers"),
        Arguments.of("1 2\n3\n", "line 2: this row has 1 numbers"),
        Arguments.of("1,,3\n4,5,6\n", "line 1: cell 2 is empty"),
        Arguments.of("\t1\t2\n3\t\t4\n", "line 1: cell 1 is empty"),
        Arguments.of(",2,3\n4,5,6\n7,8,9\n", "line 1: cell 1 is empty"),
        Arguments.of(",a,b\n0,1,\n1,3,\n", "line 2: cell 3 is empty"),
        Arguments.of("V1\n1,5\n2,25\n", "line 1: this names one column"),
        Arguments.of("1 2 3\nx 4 5\ny 6 7\n", "line 2: this row has a name"),
        Arguments.of("a,b,c\n1,2,\n4,5,\n", "line 2: cell 3 is empty"),
        Arguments.of("1 x 3\n4 5 6\n", "line 1: 'x' is not a number"),
        Arguments.of("x 2\n4 5\n", "line 1: this mixes words and numbers"),
        Arguments.of("NA,NA\n4,5\n", "line 1: 'NA' is not"),
        Arguments.of("1 2\n#N/A 4\n5 6\n", "line 2: '#N/A' is not"),
        Arguments.of("1\t2 %\n3\t4 %\n", "line 1"),
        Arguments.of("1 2\nTotal\n3 4\n", "line 2: 'Total' is not"),
        Arguments.of("1f 0x10\n", "'1f' is not"),
        Arguments.of("1e999\n", "range of doubles"),
        Arguments.of("1 2+3i\n", "complex"),
        Arguments.of(",,a,b\n,0,1,2\n,1,3,4\n", "line 1: the first column has no header"),
        Arguments.of("1,5 2,5\n3,5 4,5\n", "line 1: the separators are mixed"),
        Arguments.of("1 2; 3 4\n", "line 1: the separators are mixed"),
        Arguments.of("1,2;3,4\n", "line 1: this may be one row"),
        Arguments.of("1,2;\n3,4;\n", "line 1: the commas may be"),
        Arguments.of("1\t2\n1,234\t5\n", "line 2: the comma in '1,234' may be"),
        Arguments.of("1.234,5;2\n3;4\n", "line 1: '1.234,5' has a comma"),
        Arguments.of("[1 2\n3 4\n", "line 2: the file ends before"),
        Arguments.of("[1 2; 3 4] * 2\n", "outside the brackets"),
        Arguments.of("[1 - 2]\n", "'-' is not"),
        Arguments.of("[1,,2]\n", "missing before a comma"),
        Arguments.of("[[1 2] [3 4]; [5 6] [7 8]]\n", "blocks in brackets"),
        Arguments.of("1 2\n[3 4]\n", "line 1: '1' stands outside"),
        Arguments.of(
            "# name: A\n# type: complex matrix\n# rows: 1\n# columns: 1\n(1,2)\n", "complex"),
        Arguments.of("# name: A\n# type: matrix\n# rows: 2\n# columns: 1\n1\n", "truncated"),
        Arguments.of(MARKET + "array complex general\n1 1\n1 2\n", "complex"),
        Arguments.of(
            MARKET + "coordinate pattern general\n1 1 1\n1 1\n", "line 1: only a matrix of real"),
        Arguments.of(MARKET + "array real general\n20000 20000\n1\n", "truncated"),
        Arguments.of(MARKET + "coordinate real general\n20000 20000 9\n1 1 1\n", "truncated"),
        Arguments.of(
            MARKET + "coordinate real general\n99999999999 99999999999 0\n",
            "the limit is 400000000"),
        Arguments.of(
            MARKET + "coordinate real general\n2 2 1\n0 1 1\n",
            "line 3: row 0, column 1 lies outside"),
        Arguments.of(
            MARKET + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n",
            "line 4: a symmetric file lists only one"),
        Arguments.of("PK\3\4\0\0", "truncated"),
        Arguments.of("\1\2\3\4\0\0", "binary file"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void whatIsWrongOrAmbiguousIsNamed(String text, String cause) {
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> read(text).matrix())
        .withMessageStartingWith(folder.toString())
        .withMessageContaining(cause);
  }

  private MatrixFile read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private MatrixFile read(byte[] bytes) throws IOException {
    return MatrixFile.read(Files.write(folder.resolve("matrix.txt"), bytes));
  }
}
