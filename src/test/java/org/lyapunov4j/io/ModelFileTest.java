package org.lyapunov4j.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Needs;

class ModelFileTest {
  static final Map<String, Matrix> MODEL =
      new TreeMap<>(
          Map.of(
              "A",
              matrix("-1 2; -3 -4"),
              "B",
              matrix("5; 6"),
              "C",
              matrix("7 8"),
              "E",
              matrix("2 0; 1 3")));
  private static final String ABC = "A = [-1 2; -3 -4]; B = [5; 6]; C = [7 8];\n";

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"mat", "npz", "json", "m", "mat.gz", "json.gz", "NPZ.GZ"})
  void whatIsWrittenComesBack(String extension) throws IOException {
    StateSpace plain = StateSpace.continuous(MODEL.get("A"), MODEL.get("B"), MODEL.get("C"));
    for (StateSpace system :
        List.of(plain, plain.withE(MODEL.get("E")).withD(matrix("0.1")).withSampleTime(1e-3))) {
      ModelFile.write(folder.resolve("model." + extension), system);
      assertThat(parts(ModelFile.read(folder.resolve("model." + extension), this::noteDoubt)))
          .isEqualTo(parts(system));
    }
    assertThat(warnings).isEmpty();
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> ModelFile.write(folder.resolve("model.csv"), plain))
        .withMessageContaining(".mat, .npz");
  }

  @ParameterizedTest
  @ValueSource(strings = {"// exported", "```json"})
  void aLineAboveJsonIsNamedAsTheCause(String line) throws IOException {
    Path file = Files.writeString(folder.resolve("model.json"), line + "\n{\"A\": [[-1]]}");
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> ModelFile.read(file))
        .withMessageContaining("not valid JSON, at line 1");
  }

  @Test
  void anEmptyJsonObjectIsNamedAsTheCause() throws IOException {
    Path file = Files.writeString(folder.resolve("model.json"), "{}");
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> ModelFile.read(file))
        .withMessageContaining("the JSON object has no values");
  }

  @Test
  void everyContainerGivesTheSameModel() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    for (Map.Entry<String, String> file :
        Map.of("A", ".mtx", "B", ".mtx.gz", "C", ".npy", "E", ".csv").entrySet()) {
      MatrixFile.write(parts.resolve(file.getKey() + file.getValue()), MODEL.get(file.getKey()));
    }
    for (Path path :
        List.of(
            parts,
            Files.write(
                folder.resolve("little.mat"), MatFiles.level4(ByteOrder.LITTLE_ENDIAN, MODEL)),
            Files.write(folder.resolve("big.mat"), MatFiles.level4(ByteOrder.BIG_ENDIAN, MODEL)),
            MatFiles.struct(folder.resolve("plain.mat"), 0, MODEL),
            MatFiles.struct(folder.resolve("packed.mat"), 6, MODEL),
            MatFiles.level73(folder.resolve("new.mat"), MODEL))) {
      StateSpace system = ModelFile.read(path, this::noteDoubt);
      assertThat(Map.of("A", system.a(), "B", system.b(), "C", system.c(), "E", system.e()))
          .as("%s", path)
          .isEqualTo(MODEL);
    }
    assertThat(warnings).isEmpty();
    assertThat(MatrixFile.read(folder.resolve("packed.mat")).matrix("sys.E"))
        .isEqualTo(MODEL.get("E"));
  }

  @Test
  void hdf5IsKnownByItsSignatureWhateverTheVersionSays() throws IOException {
    byte[] bytes = Files.readAllBytes(MatFiles.level73(folder.resolve("new.mat"), MODEL));
    bytes["MATLAB 7.".length()] = '0';
    assertThat(ModelFile.read(Files.write(folder.resolve("seven.mat"), bytes)).e())
        .isEqualTo(MODEL.get("E"));
  }

  @Test
  void aFlatListIsARowWhereOnlyARowFits() throws IOException {
    assertThat(parts(read("{\"A\": -1, \"B\": [2, 3], \"C\": [4], \"D\": [5, 6]}")).subList(1, 4))
        .containsExactly(matrix("2 3"), matrix("4"), matrix("5 6"));
    String chain = "{'M': #, 'D': #, 'K': #, 'B': [1, 0], 'C': [2, 3, 4, 5]}";
    assertThat(read(chain.replace("#", "[[1, 0], [0, 1]]").replace('\'', '"')).c())
        .isEqualTo(matrix("2 3 4 5"));
  }

  @Test
  void aModelObjectIsNamedWithItsRemedy() throws IOException {
    for (Path path : MatFiles.withModelObject(folder)) {
      assertThatExceptionOfType(MatrixFileException.class)
          .isThrownBy(() -> ModelFile.read(path))
          .withMessageContainingAll("class ss", "ssdata(plant)");
      assertThatExceptionOfType(MatrixFileException.class)
          .isThrownBy(() -> MatrixFile.read(path).matrix("plant"))
          .withMessageContaining("ssdata(plant)");
    }
  }

  @Test
  void repeatedSparseEntriesAddUp() throws IOException {
    Matrix sum = matrix("0 5; 0 7");
    assertThat(MatrixFile.read(MatFiles.level73(folder.resolve("new.mat"), MODEL)).matrix("thin"))
        .isEqualTo(sum);
    byte[] old =
        MatFiles.level4(
            ByteOrder.LITTLE_ENDIAN, Map.of("~S", matrix("1 2 5; 2 2 3; 2 2 4; 2 2 0")));
    assertThat(MatrixFile.read(Files.write(folder.resolve("old.mat"), old)).matrix())
        .isEqualTo(sum);
    MatrixFile file = MatrixFile.read(BinaryFilesTest.writeModel(folder.resolve("five.mat"), 0));
    assertThat(file.matrix("twin")).isEqualTo(sum);
    assertThat(file.matrix("bool")).isEqualTo(matrix("0 1; 0 1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "clear; clc, close all\nformat long\n"
            + ABC
            + "D = 0; sys = ss(A, B, C, D); bode(sys), grid on\n",
        ABC + "%{\nE = [2 0; 0 5];\n  %{\n  %}\nA = [1 0; 0 1];\n%}\n",
        "A = [-1 -3; 2 -4]'; B = [5 6].';\nC = [7 ... first\n 8]% output\n",
        "A = [9 9; 9 9]; E = [9 9; 9 9]; clear E\n"
            + ABC
            + "t = 0:0.1:10; m = 2; e = 2.7; d = 0;\n",
        ABC + "disp('50% done; A = 0'), E = []; Ts = 0;\n",
        "sys.A = [-1 2; -3 -4]; sys.B = [5; 6]; sys.C = [7 8];",
        "{\"a\": [[-1, 2], [-3, -4]], \"b\": [5, 6], \"c\": [7, 8], \"dt\": null, \"name\": \"x\","
            + " \"w\": [NaN]}",
        "# name: sys\n"
            + "# type: scalar struct\n"
            + "# ndims: 2\n"
            + " 1 1\n"
            + "# length: 3\n"
            + "# name: A\n"
            + "# type: matrix\n"
            + "# rows: 2\n"
            + "# columns: 2\n"
            + " -1 2\n"
            + " -3 -4\n"
            + "# name: B\n"
            + "# type: matrix\n"
            + "# rows: 2\n"
            + "# columns: 1\n"
            + " 5\n"
            + " 6\n"
            + "# name: C\n"
            + "# type: matrix\n"
            + "# rows: 1\n"
            + "# columns: 2\n"
            + " 7 8\n"
            + "# name: notes\n"
            + "# type: cell\n"
            + "# rows: 1\n"
            + "# columns: 1\n"
            + "# name: <cell-element>\n"
            + "# type: scalar\n"
            + "1\n"
      })
  void textThatHoldsThePlainModel(String text) throws IOException {
    assertThat(parts(read(text)))
        .isEqualTo(parts(StateSpace.continuous(MODEL.get("A"), MODEL.get("B"), MODEL.get("C"))));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "A(1, 2) = rand; | line 2",
        "A = expm(A); | line 2",
        "A += 1; | line 2",
        "disp('100%'); B = B \\ B; | line 2",
        "E = rand(2); | line 2",
        "E = [1 0; 0 k]; | line 2",
        "[A, B] = deal(B, A); | line 2",
        "if true, A = [1 0; 0 1]; end | line 2",
        "load other.mat | line 2",
        "eval('A = 1') | line 2",
        "setup | line 2",
        "Ts = 1/rate; | line 2",
        "clear | no variable A",
        "Ts = -2; | a sample time is one number",
        "Ts = 0.1; dt = 0.2; | two sample times"
      })
  void whatCouldChangeTheModelIsRefused(String statement, String message) {
    assertThatExceptionOfType(MatrixFileException.class)
        .isThrownBy(() -> read(ABC + statement))
        .withMessageContaining(message);
  }

  @Test
  void theSampleTimeAndALowerCaseEAreHonoured() throws IOException {
    assertThat(read(ABC + "Ts = 0.1").sampleTime()).isEqualTo(0.1);
    assertThat(read(ABC + "dt = [0.2]").sampleTime()).isEqualTo(0.2);
    assertThat(read(ABC + "Ts = -1").isDiscrete()).isTrue();
    assertThat(read(ABC + "h = 0.3; sys = ss(A, B, C, 0, h);").sampleTime()).isEqualTo(0.3);
    assertThat(read(ABC + "sys = ss(A, B, C, 0, 0.4);").sampleTime()).isEqualTo(0.4);
    assertThat(read(ABC + "e = [2 0; 1 3]").e()).isEqualTo(MODEL.get("E"));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "M = [2 0; 1 3]",
        "E = [2 0; 1 3]; e = [4 0; 0 4]",
        "d = 3",
        "M = eye(2)",
        "sys = ss(tf(1, [1 1]))"
      })
  void whatMayBelongToTheModelIsNamed(String statement) throws IOException {
    read(ABC + statement);
    assertThat(warnings)
        .singleElement()
        .asString()
        .containsAnyOf("was not used", "was not evaluated");
  }

  @Test
  void secondOrderModels() throws IOException {
    // 1 / (2 s^2 + 3 s + 4) has the squared H2 norm 1 / (2 * 3 * 4).
    assertThat(read("M = 2; D = 3; K = 4; B = 1; C = 1;").h2Norm())
        .isCloseTo(Math.sqrt(1 / 24.0), within(1e-15));
    assertThat(read("M = 2; E = 3; K = 4; B = 1; C = [0 1];").h2Norm())
        .isCloseTo(Math.sqrt(1 / 12.0), within(1e-15));
    double[] values =
        ModelFile.read(Needs.shared("physical-models/LF10.mat"), this::noteDoubt)
            .hankelSingularValues();
    assertThat(values[0]).isCloseTo(1.04147928868e-3, withinPercentage(1e-7));
    assertThat(values[2]).isCloseTo(2.92234256e-9, withinPercentage(1e-4));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSoundFileOfAnotherKindIsNotCalledDamaged() throws IOException {
    Path sheet = folder.resolve("sheet.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(sheet))) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
    }
    byte[] matlab = Files.readAllBytes(MatFiles.level73(folder.resolve("new.mat"), MODEL));
    for (Path path :
        List.of(
            sheet,
            Files.write(
                folder.resolve("plain.h5"), Arrays.copyOfRange(matlab, 512, matlab.length)))) {
      assertThatExceptionOfType(MatrixFileException.class)
          .isThrownBy(() -> ModelFile.read(path))
          .withMessageNotContaining("damaged");
    }
  }

  /** The child's heap is far too small for the unpacked data. */
  @Test
  @Tag("slow")
  void theLimitAppliesToUnpackedDataAndTheLibrariesAreOptionalAndSilent() throws Exception {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(new byte[1 << 24]);
    }
    Path bomb = folder.resolve("bomb.gz");
    try (OutputStream out = Files.newOutputStream(bomb)) {
      for (int k = 0; k < 130; k++) {
        member.writeTo(out);
      }
    }
    String hdf = MatFiles.level73(folder.resolve("new.mat"), MODEL).toString();
    String json = Files.writeString(folder.resolve("a.json"), "{\"A\": 1}").toString();
    assertThat(
            new ChildJvm()
                .option("-Xmx32m")
                .run(BinaryFilesTest.Reader.class, bomb.toString(), hdf)
                .output()
                .lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("limit of 2 GiB"),
            line -> assertThat(line).contains("name the variable"));
    assertThat(
            new ChildJvm()
                .withoutJar("(jhdf|gson).*")
                .run(BinaryFilesTest.Reader.class, hdf, json)
                .output())
        .contains("io.jhdf:jhdf:0.", "com.google.code.gson:gson:2.");
  }

  /** Every model gets the sentence on its time domain, which TimeDomainTest looks at. */
  private void noteDoubt(String warning) {
    if (!warning.contains(": read in ")) {
      warnings.add(warning);
    }
  }

  private StateSpace read(String text) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("model.txt"), text), this::noteDoubt);
  }

  static List<Object> parts(StateSpace system) {
    return List.of(system.a(), system.b(), system.c(), system.d(), system.e(), system.sampleTime());
  }
}
