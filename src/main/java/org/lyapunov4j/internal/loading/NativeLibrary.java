package org.lyapunov4j.internal.loading;

import java.io.IOException;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.internal.Bindings;

/** Loads OpenBLAS and our library on first use, or explains why they cannot be loaded. */
public final class NativeLibrary {
  private static final List<String> SUPPORTED = List.of("linux-x86_64", "linux-arm64");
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
        loaded = true;
      }
    } catch (EngineUnavailableException e) {
      failure = e.getMessage();
      throw e;
    }
  }

  private static void loadFromJars() {
    String platform = Loader.Detector.getPlatform();
    if (!SUPPORTED.contains(platform)) {
      throw new EngineUnavailableException(
          "lyapunov4j has no native library for "
              + platform
              + ". Run it on "
              + String.join(" or ", SUPPORTED)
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
      Loader.load(Bindings.class);
    } catch (LinkageError | RuntimeException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new EngineUnavailableException(
          "The native libraries could not be unpacked into the cache folder "
              + cache
              + " and loaded: "
              + root.getMessage()
              + ". They need glibc 2.34 or later, and libstdc++. "
              + CACHE_REMEDY,
          e);
    }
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
              + ".",
          null);
    }
  }
}
