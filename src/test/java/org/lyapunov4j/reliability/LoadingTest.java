package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.Dense.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.Sylvester;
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
    assertThat(
            lines(
                new ChildJvm().withoutJar(artifact + "-\\d.*-(linux|windows|macosx)-.*\\.jar"),
                "FAST"))
        .singleElement()
        .asString()
        .containsPattern(
            "native jar is missing.*" + group + ":" + artifact + ":\\d.* classifier \\w+-\\w+");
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
  @EnabledOnOs(OS.LINUX)
  @CsvSource({
    "/nowhere/libslicot.so, No such file",
    "libm.so.6, is not SLICOT",
    "./pom.xml, invalid ELF header"
  })
  void aWrongReferenceLeavesTheDefaultEngineAlone(String path, String cause) throws Exception {
    assertRefusesReference(path, path, cause, "apt-get install libslicot0");
  }

  @ParameterizedTest
  @EnabledOnOs(OS.WINDOWS)
  @CsvSource({
    "C:/nowhere/slicot.dll, no such file",
    "kernel32.dll, is not SLICOT",
    "./pom.xml, is not a DLL",
    "'', needs the SLICOT shared library. Build"
  })
  void aWrongDllLeavesTheDefaultEngineAlone(String path, String cause) throws Exception {
    assertRefusesReference(path, cause, "64-bit DLL");
  }

  private static void assertRefusesReference(String path, String... words) throws Exception {
    for (ChildJvm child :
        new ChildJvm[] {
          new ChildJvm().option("-Dlyapunov4j.slicot=" + path),
          new ChildJvm().environment("LYAPUNOV4J_SLICOT", path)
        }) {
      assertThat(lines(child.environment("LC_ALL", "C"), "REFERENCE", "FAST"))
          .satisfiesExactly(
              line -> assertThat(line).contains(words),
              line -> assertThat(line).startsWith("solved"));
    }
  }

  /** {@code bin/test-windows} builds the DLL. */
  @Test
  @EnabledOnOs(OS.WINDOWS)
  void theReferenceOpensADllThatTheUserNames(@TempDir Path folder) throws Exception {
    Path dll = Files.createDirectory(folder.resolve("Bücher 模型")).resolve("my slicot.dll");
    Files.copy(Path.of("target/windows-tests/scalar_slicot.dll"), dll);
    assertThat(lines(new ChildJvm().environment("LYAPUNOV4J_SLICOT", dll.toString()), "scalar"))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("[[-1.5]]"),
            line -> assertThat(line).contains("Bücher 模型", "has no routine for this"));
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

  /** The orders are large, since a kernel may spill to the stack only in its longest loops. */
  @ParameterizedTest
  @ValueSource(strings = {"baseline", "avx2", "avx512"})
  @Tag("threaded")
  void eachKernelSolves(String kernel) throws Exception {
    Needs.kernel(kernel);
    assertThat(lines(new ChildJvm().environment("LYAPUNOV4J_KERNEL", kernel), "large", "FAST"))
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
        if (engine.equals("large")) {
          solveLargeOrders();
          continue;
        }
        if (engine.equals("scalar")) {
          Matrix a = matrix("-1");
          System.out.println(Lyapunov.continuous(a).using(Engine.REFERENCE).solve(matrix("3")).x());
          Sylvester.continuous(a, a).using(Engine.REFERENCE).solve(a);
        }
        for (Kind kind : Kind.all()) {
          solve(kind.stable(new Random(1), 101), Engine.valueOf(engine));
        }
        System.out.println("solved on " + NativeRuntime.describe());
      } catch (EngineUnavailableException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static void solveLargeOrders() {
    for (int n :
        Arrays.stream(System.getenv().getOrDefault("LARGE_ORDERS", "300").split(","))
            .map(Integer::valueOf)
            .toList()) {
      for (Kind kind : List.of(new Kind(false, false, false), new Kind(true, true, true))) {
        solve(kind.stable(new Random(1), n), Engine.FAST);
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
