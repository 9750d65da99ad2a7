package org.lyapunov4j.internal.loading;

import java.util.concurrent.Semaphore;
import org.lyapunov4j.NativeMemoryException;
import org.lyapunov4j.internal.Bindings;

/**
 * Bounds the number of callers inside OpenBLAS, and has a buffer mapped for each before it enters.
 * OpenBLAS has a fixed pool of 128 buffers, up to half of them for its own threads, and ends the
 * process when it cannot map one.
 */
public final class BlasGate {
  private static final int CALLERS =
      Math.min(32, Math.max(8, 2 * Runtime.getRuntime().availableProcessors()));
  private static final Semaphore PERMITS = new Semaphore(CALLERS, true);

  private static volatile int buffers;

  private BlasGate() {}

  /** Waits for a place. Every call needs its {@link #leave}. */
  public static void enter() {
    PERMITS.acquireUninterruptibly();
    try {
      int inside = CALLERS - PERMITS.availablePermits();
      if (inside > buffers) {
        reserveBuffers(inside);
      }
    } catch (RuntimeException | Error e) {
      PERMITS.release();
      throw e;
    }
  }

  /** Gives the place up. */
  public static void leave() {
    PERMITS.release();
  }

  /** Waits until no call is running, and changes the number of threads. */
  public static void setThreads(int count) {
    NativeLibrary.require();
    PERMITS.acquireUninterruptibly(CALLERS);
    try {
      int added = Math.max(0, count - Bindings.lyapunov4j_blas_threads());
      // Each new thread takes a buffer from the pool, and keeps it.
      int callers = buffers;
      reserveBuffers(callers + added);
      buffers = callers;
      if (Bindings.lyapunov4j_set_blas_threads(count) != Bindings.STATUS_OK) {
        throw new NativeMemoryException(
            "There is not enough native memory for " + count + " BLAS threads.");
      }
    } finally {
      PERMITS.release(CALLERS);
    }
  }

  private static synchronized void reserveBuffers(int count) {
    if (count > buffers) {
      if (Bindings.lyapunov4j_reserve_blas_buffers(count) != Bindings.STATUS_OK) {
        throw new NativeMemoryException(
            "There is not enough native memory for OpenBLAS, which maps 128 MiB for each caller and"
                + " thread.");
      }
      buffers = count;
    }
  }
}
