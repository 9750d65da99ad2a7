package org.lyapunov4j.internal.loading;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.lyapunov4j.EngineUnavailableException;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;

/** Finds and opens the installed SLICOT. */
public final class ReferenceLibrary {
  private static final String PROPERTY = "lyapunov4j.slicot";
  private static final String VARIABLE = "LYAPUNOV4J_SLICOT";

  /**
   * From order 100 on, OpenBLAS's LU factorization runs on its threads, and recurses with frames of
   * half a mebibyte. No routine factors a matrix of more than twice the size of its problem.
   */
  private static final int LEAST_THREADED_SIZE = 50;

  private static final long LARGE_STACK = 32L << 20;

  private static volatile boolean opened;

  private ReferenceLibrary() {}

  /** Returns once SLICOT can be called. */
  public static void require() {
    if (!opened) {
      NativeLibrary.require();
      opened = taken(ReferenceLibrary::open);
    }
  }

  /**
   * Makes a call on SLICOT, with enough stack, while no other runs in the process: 5.0's norm
   * estimator keeps static state.
   *
   * @param size the sum of the problem's dimensions, such as its states, inputs and outputs
   */
  public static <T> T alone(long size, Supplier<T> call) {
    require();
    // Those who wait for their turn hold no large stack.
    return taken(size < LEAST_THREADED_SIZE ? call : () -> onLargeStack(call));
  }

  private static <T> T onLargeStack(Supplier<T> call) {
    // The JVM would print a warning of its own.
    if (Bindings.lyapunov4j_probe_room(LARGE_STACK) != Bindings.STATUS_OK) {
      throw new NativeMemoryException("Native memory ran out for the stack that SLICOT needs.");
    }
    Executor executor = task -> new Thread(null, task, "lyapunov4j-reference", LARGE_STACK).start();
    try {
      // Unlike get, join waits through an interrupt, as a native call on this thread would.
      return CompletableFuture.supplyAsync(call, executor).join();
    } catch (OutOfMemoryError noThread) {
      throw new NativeMemoryException(
          "No thread could be started for SLICOT: " + noThread.getMessage());
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  /** The file that SLICOT was opened from. */
  public static String file() {
    require();
    return Bindings.lyapunov4j_reference_file();
  }

  /** How to get SLICOT on this system. */
  public static String remedy() {
    return Host.current().slicotRemedy
        + " in the system property "
        + PROPERTY
        + " or the environment variable "
        + VARIABLE
        + ".";
  }

  private static <T> T taken(Supplier<T> call) {
    Bindings.lyapunov4j_take_reference();
    try {
      return call.get();
    } finally {
      Bindings.lyapunov4j_release_reference();
    }
  }

  /** True, unless it throws. */
  private static boolean open() {
    String named = System.getProperty(PROPERTY, System.getenv().getOrDefault(VARIABLE, ""));
    List<String> reasons = new ArrayList<>();
    for (String file : named.isBlank() ? Host.current().slicotFiles() : List.of(resolved(named))) {
      String reason = Bindings.lyapunov4j_reference_open(file);
      if (reason == null) {
        return true;
      }
      reasons.add(reason.startsWith(file) ? reason : file + ": " + reason);
    }
    throw new EngineUnavailableException(
        "The reference engine needs the SLICOT shared library"
            + (reasons.isEmpty()
                ? ""
                : ", which could not be opened (" + String.join("; ", reasons) + ")")
            + ". "
            + remedy(),
        null);
  }

  /** Windows finds a DLL's neighbours only from a whole path with backslashes. */
  private static String resolved(String named) {
    File file = new File(named);
    return Host.current() == Host.WINDOWS && (file.getParent() != null || file.exists())
        ? file.getAbsolutePath()
        : named;
  }
}
