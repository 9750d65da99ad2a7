package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.lyapunov4j.testing.Dense.matrix;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.io.MatrixFile;

/** File names as people have them. On Windows the temporary folder starts with a drive letter. */
class PathsTest {
  private static final String SCRIPT = "A = [-1 3; 0 -2]; Q = [-1 0; 0 -1]; B = [0; 2]; C = [1 0];";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "my models", "Größe é", "模型"})
  void readsAndWritesInAnyFolder(String name) throws IOException {
    assumeTrue(
        Charset.forName(System.getProperty("sun.jnu.encoding")).newEncoder().canEncode(name)
            || OS.WINDOWS.isCurrentOs(),
        "the locale cannot spell " + name);
    Path inner = Files.createDirectory(folder.resolve(name));
    Path data = Files.writeString(inner.resolve(name + ".m"), SCRIPT);
    for (String extension : List.of(".mat", ".npy", ".csv")) {
      Path x = inner.resolve(name + " X" + extension);
      // The second run replaces a file that the first check has read.
      for (int run = 0; run < 2; run++) {
        assertThat(
                Invoked.lyap("solve", "-A", data.toString(), "-C", data + ":Q", "-o", x.toString())
                    .err())
            .isEmpty();
        assertThat(MatrixFile.read(x).matrix()).isEqualTo(matrix("0.5 0.5; 0.5 1"));
      }
    }
    Path small = inner.resolve("small.mat");
    assertThat(
            Invoked.lyap("reduce", data.toString(), "--order", "1", "-o", small.toString())
                .status())
        .isZero();
    assertThat(Invoked.lyap("factor", "-A", small + ":A", "-B", small + ":C").out())
        .startsWith("# U, 1x1");
    assertThat(Invoked.lyap("hsv", inner.resolve("absent.mat") + ":sys").err())
        .contains(inner.resolve("absent.mat") + ": there is no such file");
  }

  @Test
  @EnabledOnOs(OS.WINDOWS)
  void aDriveLetterIsNoFile() {
    assertThat(Invoked.lyap("hsv", "C:absent.mat").err())
        .contains("C:absent.mat: there is no such file");
    assertThat(Invoked.lyap("hsv", "what?.mat").status()).isEqualTo(Lyap.BAD_INPUT);
  }
}
