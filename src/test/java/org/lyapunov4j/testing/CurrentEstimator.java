package org.lyapunov4j.testing;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Loads {@code current_dlacon.c} before any test can open SLICOT. Later releases than 5.0 do not
 * call it, and child JVMs do not get it. Under an emulator the property {@code dlacon} names a
 * library that is built already.
 */
public final class CurrentEstimator implements BeforeAllCallback {
  private static final int RTLD_LAZY_GLOBAL = 0x101;

  /** JNA would close a library that nobody holds. */
  private static NativeLibrary loaded;

  /** For JUnit. */
  public CurrentEstimator() {}

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    if (loaded != null || !Platform.isLinux()) {
      return;
    }
    String file = System.getProperty("dlacon");
    if (file == null) {
      Path built = Files.createTempFile(Path.of("target"), "dlacon", ".so").toAbsolutePath();
      built.toFile().deleteOnExit();
      StandIn.build("current_dlacon.c", built, "-Wl,-z,lazy");
      file = built.toString();
    }
    loaded = NativeLibrary.getInstance(file, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY_GLOBAL));
  }
}
