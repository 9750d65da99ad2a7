package org.lyapunov4j.internal.loading;

import java.io.IOException;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.internal.Bindings;

/** Loads OpenBLAS and our library on first use, or explains why they cannot be loaded. */
public final class NativeLibrary {
  private static final String CACHE_REMEDY =
      "Set the system property org.bytedeco.javacpp.cachedir to a writable folder that allows"
          + " execution.";

  private static volatile boolean loaded;
  // A class whose initializer has failed gives no second account of why.
  private static @Nullable String failure;

  private NativeLibrary() {}

  /** Returns once the native code can be called. */
  public static void require() {
    if (!loaded) {
      load();
    }
  }

  private static synchronized void load() {
    if (failure != null) {
      throw new EngineUnavailableException(failure, null);
    }
    try {
      if (!loaded) {
        loadFromJars();
        OpenBlasRelease.requireSound(Bindings.lyapunov4j_blas_config());
        Bindings.lyapunov4j_note_processors(Runtime.getRuntime().availableProcessors());
        loaded = true;
      }
    } catch (EngineUnavailableException e) {
      failure = e.getMessage();
      throw e;
    }
  }

  private static void loadFromJars() {
    String platform = platform();
    if (!Host.PLATFORMS.contains(platform)) {
      throw new EngineUnavailableException(
          "lyapunov4j has no native library for "
              + platform
              + ". Run it on one of "
              + String.join(", ", Host.PLATFORMS)
              + ", in a container if need be.",
          null);
    }
    requireJar(
        "org.lyapunov4j", "lyapunov4j-native", "org/lyapunov4j/internal", "jniBindings", platform);
    requireJar("org.bytedeco", "javacpp", "org/bytedeco/javacpp", "jnijavacpp", platform);
    requireJar(
        "org.bytedeco", "openblas", "org/bytedeco/openblas", "jniopenblas_nolapack", platform);
    String cache;
    try {
      cache = Loader.getCacheDir().getPath();
    } catch (IOException e) {
      throw new EngineUnavailableException(
          "There is no writable cache folder to unpack the native libraries into. " + CACHE_REMEDY,
          e);
    }
    try {
      // Despite its name this is the whole of OpenBLAS, and it unpacks half as much as the other
      // preset.
      Loader.load(openblas_nolapack.class);
      bind(Loader.load(Bindings.class));
    } catch (IOException | LinkageError | RuntimeException e) {
      throw new EngineUnavailableException(explain(e, cache), e);
    }
  }

  private static String platform() {
    try {
      return Loader.Detector.getPlatform();
    } catch (NoClassDefFoundError e) {
      throw new EngineUnavailableException(
          "The JavaCPP on the class path is too old. " + OpenBlasRelease.remedy(), e);
    }
  }

  /**
   * A JavaCPP that several class loaders share loads the glue once, for the first of them. The JVM
   * binds one file to one class loader, so each other one needs a copy.
   */
  private static void bind(String glue) throws IOException {
    try {
      Bindings.lyapunov4j_kernel();
    } catch (UnsatisfiedLinkError ofAnotherLoader) {
      Path original = Path.of(glue);
      Path copy = original.resolveSibling(UUID.randomUUID() + "-" + original.getFileName());
      Files.copy(original, copy).toFile().deleteOnExit();
      System.load(copy.toString());
    }
  }

  static String explain(Throwable failure, String cache) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof InaccessibleObjectException) {
      return "JavaCPP is in another class loader than lyapunov4j, and may not load libraries into"
          + " this one. Start Java with --add-opens java.base/java.lang=ALL-UNNAMED, or put"
          + " JavaCPP, OpenBLAS and lyapunov4j into one class loader.";
    }
    if (String.valueOf(root.getMessage()).contains("undefined symbol")) {
      return "The OpenBLAS on the class path is too old: "
          + root.getMessage()
          + ". "
          + OpenBlasRelease.remedy();
    }
    return "The native libraries could not be unpacked into the cache folder "
        + cache
        + " and loaded: "
        + root.getMessage()
        + ". They need "
        + Host.current().needs
        + ". "
        + CACHE_REMEDY;
  }

  private static void requireJar(
      String group, String artifact, String folder, String library, String platform) {
    String resource = folder + "/" + platform + "/" + System.mapLibraryName(library);
    ClassLoader loader = NativeLibrary.class.getClassLoader();
    if ((loader == null ? ClassLoader.getSystemResource(resource) : loader.getResource(resource))
        == null) {
      throw new EngineUnavailableException(
          "A native jar is missing from the class path or module path. Add the dependency "
              + group
              + ":"
              + artifact
              + ":"
              + Versions.of(artifact)
              + " with the classifier "
              + platform
              + ", or use a build of lyapunov4j that includes that platform: see"
              + " docs/platforms.md.",
          null);
    }
  }
}
