package org.lyapunov4j.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lyapunov4j.Engine;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.loading.NativeLibrary;

/** What a user's machine may lack. A test that needs it is skipped there, and fails in CI. */
public final class Needs {
  private static final Lazy<Boolean> HAS_SLICOT =
      new Lazy<>(() -> NativeRuntime.referenceLibrary().isPresent());

  private Needs() {}

  public static Path shared(String file) {
    Path path = Path.of("../shared", file);
    require(Files.exists(path), path + " is absent");
    return path;
  }

  public static Engine engine(Engine engine) {
    if (engine == Engine.REFERENCE) {
      require(HAS_SLICOT.get(), "SLICOT is not installed");
    }
    return engine;
  }

  /** A processor that lacks the kernel would run a lesser one. That is a skip in CI too. */
  public static String kernel(String kernel) {
    NativeLibrary.require();
    assumeTrue(
        List.of("baseline", "avx2", "avx512").indexOf(kernel) <= Bindings.lyapunov4j_kernel(),
        "this processor lacks " + kernel);
    return kernel;
  }

  private static void require(boolean present, String reason) {
    if ("true".equals(System.getenv("CI"))) {
      assertTrue(present, reason);
    }
    if (!present) {
      System.err.println("Skipped: " + reason);
    }
    assumeTrue(present, reason);
  }
}
