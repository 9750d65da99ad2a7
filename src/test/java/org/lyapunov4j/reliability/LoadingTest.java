package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;

/** Loading, in child JVMs. The child solves on each engine named, and prints one line for each. */
@Tag("slow")
final class LoadingTest {
  private static volatile double smallest = Double.MIN_NORMAL;

  @Test
  void anUnsupportedPlatformIsNamedEachTime() throws Exception {
    assertThat(
            lines(
                new ChildJvm().option("-Dorg.bytedeco.javacpp.platform=solaris-sparc"),
                "FAST",
                "FAST"))
        .hasSize(2)
        .allSatisfy(
            line ->
                assertThat(line).contains("no native library for solaris-sparc", "linux-x86_64"));
  }

  @ParameterizedTest
  @CsvSource({
    "lyapunov4j-native, org.lyapunov4j",
    "openblas, org.bytedeco",
    "javacpp, org.bytedeco"
  })
  void aMissingNativeJarIsNamed(String artifact, String group) throws Exception {
    assertThat(lines(new ChildJvm().withoutJar(artifact + "-\\d.*-linux-.*\\.jar"), "FAST"))
        .singleElement()
        .asString()
        .containsPattern(
            "native jar is missing.*" + group + ":" + artifact + ":\\d.* classifier linux-");
  }

  @Test
  void anUnwritableCacheFolderIsExplained(@TempDir Path folder) throws Exception {
    // Under a plain file nothing can be created, not even by root.
    Path blocked = Files.createFile(folder.resolve("file")).resolve("cache");
    ChildJvm child =
        new ChildJvm()
            .option("-Dorg.bytedeco.javacpp.cachedir=" + blocked, "-Duser.home=" + blocked);
    assertThat(lines(child.option("-Djava.io.tmpdir=" + blocked), "FAST"))
        .last()
        .asString()
        .contains("cache folder", "org.bytedeco.javacpp.cachedir");
  }

  @Test
  void aCacheFolderThatCannotBeFilledIsExplained(@TempDir Path folder) throws Exception {
    ChildJvm child = new ChildJvm().option("-Dorg.bytedeco.javacpp.cachedir=" + folder);
    Files.createDirectories(folder.resolve(".lock"));
    assertThat(lines(child, "FAST"))
        .singleElement()
        .asString()
        .contains("cache folder " + folder, "org.bytedeco.javacpp.cachedir");
  }

  @ParameterizedTest
  @CsvSource({
    "/nowhere/libslicot.so, No such file",
    "libm.so.6, is not SLICOT",
    "./pom.xml, invalid ELF header"
  })
  void aWrongReferenceLeavesTheDefaultEngineAlone(String path, String cause) throws Exception {
    for (ChildJvm child :
        new ChildJvm[] {
          new ChildJvm().option("-Dlyapunov4j.slicot=" + path),
          new ChildJvm().environment("LYAPUNOV4J_SLICOT", path)
        }) {
      assertThat(lines(child.environment("LC_ALL", "C"), "REFERENCE", "FAST"))
          .satisfiesExactly(
              line -> assertThat(line).contains(path, cause, "apt-get install libslicot0"),
              line -> assertThat(line).startsWith("solved"));
    }
  }

  @Test
  void theOptionalLibrariesAreNotNeeded() throws Exception {
    assertThat(lines(new ChildJvm().withoutJar("(picocli|mfl-core|jspecify).*"), "FAST"))
        .singleElement()
        .asString()
        .startsWith("solved");
  }

  /** The JVM's own check reports a native call that changes the floating-point control register. */
  @Test
  void theFloatingPointModeIsLeftAsItWas() throws Exception {
    assertThat(
            lines(
                new ChildJvm().option("-Xcheck:jni"),
                "FAST",
                Needs.engine(Engine.REFERENCE).name()))
        .noneMatch(line -> line.contains("MXCSR"))
        .filteredOn(line -> line.startsWith("solved"))
        .hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"baseline", "avx2", "avx512"})
  void eachLeafKernelSolves(String kernel) throws Exception {
    String processor = Files.readString(Path.of("/proc/cpuinfo"));
    assumeTrue(
        kernel.equals("baseline") || processor.contains(" " + kernel),
        "this processor lacks " + kernel);
    assertThat(lines(new ChildJvm().environment("LYAPUNOV4J_KERNEL", kernel), "FAST"))
        .singleElement()
        .asString()
        .startsWith("solved")
        .endsWith("solver kernel " + kernel);
  }

  private static List<String> lines(ChildJvm child, String... engines) throws Exception {
    ChildJvm.Result result = child.run(LoadingTest.class, engines);
    assertThat(result.status()).as(result.output()).isZero();
    return result.output().lines().toList();
  }

  public static void main(String[] engines) {
    for (String engine : engines) {
      try {
        for (Kind kind : Kind.all()) {
          solve(kind.stable(new Random(1), 101), Engine.valueOf(engine));
        }
        System.out.println("solved on " + NativeRuntime.describe());
      } catch (EngineUnavailableException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static void solve(Problem problem, Engine engine) {
    SimpleMatrix c = Dense.symmetric(new Random(2), problem.order());
    assertThat(
            problem.residual(
                c, Dense.of(problem.equation().using(engine).solve(Dense.matrix(c)).x())))
        .isLessThan(1e-14);
    assertThat(
            problem.factorResidual(
                c, Dense.of(problem.equation().using(engine).factor(Dense.matrix(c)).u())))
        .isLessThan(1e-14);
    assertThat(smallest / 4 * 4).as("subnormal numbers survive").isEqualTo(Double.MIN_NORMAL);
    assertThat(new double[] {1 + smallest, 1 - smallest})
        .as("rounding is to nearest")
        .containsOnly(1);
  }
}
