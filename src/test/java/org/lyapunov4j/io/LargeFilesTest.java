package org.lyapunov4j.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.cli.Lyap;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.formats.text.LargeTable;
import org.lyapunov4j.internal.formats.text.Line;
import org.lyapunov4j.internal.formats.text.TableFormat;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;

/** What reading costs in memory, and that the frugal ways give the same matrices. */
class LargeFilesTest {
  @TempDir Path folder;

  /** The heap is that of an idle JVM and three times the matrix, and less than the text needs. */
  @ParameterizedTest
  @CsvSource({"1400, 1400", "1960000, 1"})
  @Tag("slow")
  void aTableNeedsLessThanThreeTimesItsMatrix(int rows, int columns) throws Exception {
    Path file = folder.resolve("large.csv");
    Matrix matrix = Dense.matrix(Dense.gaussian(new Random(1), rows, columns));
    MatrixFile.write(file, matrix);
    String heap = "-Xmx" + (3 * 8 * rows * columns >> 20) + "m";
    assertThat(
            new ChildJvm()
                .option(heap, "-XX:+UseG1GC")
                .run(Reader.class, file.toString())
                .output()
                .strip())
        .isEqualTo("" + matrix.hashCode());
  }

  /** Each layout is a header, and a row in which # is its number and @ are the values. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | @,@,@",
        "'' | @ @ @",
        "'' | @;@;@",
        "'' | @",
        "0 | @",
        "0,1 | @,@",
        ",0,1,2 | #,@,@,@",
        "k,u,v | #,@,@",
        "u,v,w | x#,@,@,@",
        "\"\",\"V1\",\"V2\" | \"#\",@,@"
      })
  void aTableThatIsStreamedIsReadAsOneThatIsHeld(String header, String layout) throws IOException {
    Random random = new Random(layout.hashCode());
    List<String> lines = new ArrayList<>(List.of(header));
    for (int i = 0; i < 3000; i++) {
      String row =
          Pattern.compile("@")
              .matcher(layout.replace("#", "" + i))
              .replaceAll(match -> "" + random.nextGaussian());
      lines.add(layout.contains(";") ? row.replace('.', ',') : row);
    }
    String row = lines.get(2900);
    List<String> oddities =
        List.of(
            row,
            "",
            "# note",
            "%{",
            row + " % note",
            row + ";",
            row + ",1",
            "x" + row,
            "\"" + row + "\"",
            row.replace(',', '.'),
            row.replace(',', '\t'),
            row.replace(',', '|'),
            row.replaceFirst("\\d+", "7"),
            row.replaceAll("-?\\d[.,]\\d{9,}(E-\\d)?", "3"),
            row.replaceFirst("[^,; ]*$", "NaN"),
            row.replaceFirst("[^,; ]*$", ""),
            row.replaceFirst("^[^,; ]*", ""));
    int streamed = 0;
    for (String oddity : oddities) {
      lines.set(2900, oddity);
      String text = String.join("\n", lines);
      List<String> warnings = new ArrayList<>();
      Entries found =
          LargeTable.read(
              new ByteArrayInputStream(text.getBytes(UTF_8)),
              head -> true,
              Reading.of(warnings::add, new TableLayout[0]));
      if (found != null) {
        streamed++;
        List<String> expected = new ArrayList<>();
        assertThat(found)
            .as(oddity)
            .isEqualTo(
                TableFormat.read(
                    Line.withoutComments(Line.split(text)),
                    Reading.of(expected::add, new TableLayout[0])));
        assertThat(warnings).as(oddity).isEqualTo(expected);
      }
      assertThat(found != null || !oddity.equals(row)).isTrue();
    }
    assertThat(streamed).isLessThan(oddities.size());
  }

  @Test
  void aLateFaultInALargeTableNamesItsLine() throws IOException {
    Path file =
        Files.writeString(folder.resolve("late.csv"), "1.25,2.5\n".repeat(150_000) + "1.25\n");
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> MatrixFile.read(file).matrix())
        .withMessageContaining("line 150001");
  }

  /** The child's heap is a hundredth of the A that each file claims. */
  @Test
  void shapesAreCheckedAgainstEachOtherBeforeAnythingIsAllocated() throws Exception {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    String a =
        Files.writeString(
                parts.resolve("A.mtx"),
                "%%MatrixMarket matrix coordinate real general\n19000 19000 1\n1 1 -1\n")
            .toString();
    String b = Files.writeString(parts.resolve("B.txt"), "1.5\n2\n").toString();
    Path old =
        Files.write(
            folder.resolve("old.mat"),
            MatFiles.level4(
                ByteOrder.LITTLE_ENDIAN,
                Map.of("~A", Dense.matrix("1 1 -1; 19000 19000 0"), "B", Dense.matrix("1; 2"))));
    for (List<String> command :
        List.of(
            List.of("hsv", Needs.shared("typed-models/sparse19000.mat").toString()),
            List.of("hsv", Needs.shared("typed-models/h19000.mat").toString()),
            List.of("hsv", parts.toString()),
            List.of("hsv", old.toString()),
            List.of("hsv", "-A", a, "-B", b, "-C", b),
            List.of("factor", "-A", a, "-B", b),
            List.of("solve", "-A", a, "-C", b),
            List.of("sylvester", "-A", a, "-B", a, "-C", b))) {
      assertThat(
              new ChildJvm()
                  .option("-Xmx32m")
                  .run(Lyap.class, command.toArray(String[]::new))
                  .output())
          .as("%s", command)
          .contains("is 2x1, but must", "19000");
    }
  }

  /** With 24 MiB the struct is too large to be kept unpacked. */
  @ParameterizedTest
  @ValueSource(strings = {"-Xmx24m", "-Xmx256m"})
  void theFieldsOfACompressedStructAreReadInAnyHeap(String heap) throws Exception {
    Random random = new Random(2);
    Map<String, Matrix> fields = new TreeMap<>();
    List.of("A", "B", "C")
        .forEach(name -> fields.put(name, Dense.matrix(Dense.gaussian(random, 450, 450))));
    String file = MatFiles.struct(folder.resolve("struct.mat"), 1, fields).toString();
    assertThat(new ChildJvm().option(heap).run(Reader.class, file, "C", "A").output().lines())
        .containsExactly("" + fields.get("C").hashCode(), "" + fields.get("A").hashCode());
  }

  static final class Reader {
    public static void main(String[] arguments) throws IOException {
      MatrixFile file = MatrixFile.read(Path.of(arguments[0]));
      if (arguments.length == 1) {
        System.out.println(file.matrix().hashCode());
      }
      for (int k = 1; k < arguments.length; k++) {
        System.out.println(file.matrix(arguments[k]).hashCode());
      }
    }
  }
}
