package org.lyapunov4j.internal.loading;

import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;

/**
 * Bounds the number of callers inside OpenBLAS, and has a buffer mapped for each before it enters.
 * OpenBLAS has a fixed pool of 128 buffers, up to half of them for its own threads, and ends the
 * process when it cannot map one. The count is kept in {@code gate.c}, for all class loaders.
 */
public final class BlasGate {
  /** What bytedeco's OpenBLAS was built for. */
  private static final int MAX_THREADS = 64;

  private BlasGate() {}

  /** Waits for a seat. Every call needs its {@link #leave}. */
  public static void enter() {
    if (Bindings.lyapunov4j_enter() != Bindings.STATUS_OK) {
      throw new NativeMemoryException(
          "There is not enough native memory for OpenBLAS, which maps 128 MiB for each caller and"
              + " thread.");
    }
  }

  /** Gives the seat up. */
  public static void leave() {
    Bindings.lyapunov4j_leave();
  }

  /** Waits until no call is running, and changes the number of threads. */
  public static void setThreads(String argument, int count) {
    if (count < 1 || count > MAX_THREADS) {
      throw new InvalidInputException(
          argument, 0, "is " + count + ", but must be from 1 to " + MAX_THREADS);
    }
    NativeLibrary.require();
    if (Bindings.lyapunov4j_set_blas_threads(count) != Bindings.STATUS_OK) {
      throw new NativeMemoryException(
          "There is not enough native memory for " + count + " BLAS threads.");
    }
  }
}
