package org.lyapunov4j.internal.loading;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.internal.Bindings;

/** Finds and opens the installed SLICOT. */
public final class ReferenceLibrary {
  private static final Lock LOCK = new ReentrantLock();

  private static final String PROPERTY = "lyapunov4j.slicot";
  private static final String VARIABLE = "LYAPUNOV4J_SLICOT";

  private static volatile boolean opened;

  private ReferenceLibrary() {}

  /** Returns once SLICOT can be called. */
  public static void require() {
    if (!opened) {
      open();
    }
  }

  /** Makes a call on SLICOT while no other runs: 5.0's norm estimator keeps static state. */
  public static void alone(Runnable call) {
    require();
    LOCK.lock();
    try {
      call.run();
    } finally {
      LOCK.unlock();
    }
  }

  /** The file that SLICOT was opened from. */
  public static String file() {
    require();
    return Bindings.lyapunov4j_reference_file();
  }

  private static synchronized void open() {
    NativeLibrary.require();
    if (opened) {
      return;
    }
    String named = System.getProperty(PROPERTY, System.getenv().getOrDefault(VARIABLE, ""));
    List<String> reasons = new ArrayList<>();
    for (String file :
        named.isBlank() ? List.of("libslicot.so.0", "libslicot.so.1") : List.of(named)) {
      String reason = Bindings.lyapunov4j_reference_open(file);
      if (reason == null) {
        opened = true;
        return;
      }
      reasons.add(reason.startsWith(file) ? reason : file + ": " + reason);
    }
    throw new EngineUnavailableException(
        "The reference engine needs the SLICOT shared library, which could not be opened ("
            + String.join("; ", reasons)
            + "). Install it (Debian and Ubuntu: apt-get install libslicot0), or give its path in"
            + " the system property "
            + PROPERTY
            + " or the environment variable "
            + VARIABLE
            + ".",
        null);
  }
}
