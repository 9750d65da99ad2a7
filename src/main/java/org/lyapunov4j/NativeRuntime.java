package org.lyapunov4j;

import java.util.List;
import java.util.Optional;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.loading.BlasGate;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/**
 * The native libraries of this process. Each method loads them if need be, and throws {@link
 * EngineUnavailableException} if that fails.
 */
public final class NativeRuntime {
  private NativeRuntime() {}

  /**
   * Returns the most threads that one large call uses. It takes fewer while the processors are
   * busy, with the same result.
   *
   * @return the count, at first {@link Runtime#availableProcessors}, or {@code
   *     OPENBLAS_NUM_THREADS} if that is less
   */
  public static int blasThreads() {
    NativeLibrary.require();
    return Bindings.lyapunov4j_blas_threads();
  }

  /**
   * Sets the most threads for one call, and the number of OpenBLAS threads, for the whole process.
   * Waits until the running solves have ended.
   *
   * @param count from 1 to 64
   * @throws InvalidInputException if the count is out of range
   * @throws NativeMemoryException if there is no room for more threads
   */
  public static void setBlasThreads(int count) {
    BlasGate.setThreads("count", count);
  }

  /**
   * Describes OpenBLAS and the kernels chosen for this processor, for a log or a bug report.
   *
   * @return one line, whose wording may change
   */
  public static String describe() {
    int threads = blasThreads();
    return Bindings.lyapunov4j_blas_config().trim()
        + "; BLAS kernel "
        + Bindings.lyapunov4j_blas_kernel()
        + ", "
        + threads
        + " threads; solver kernel "
        + List.of("baseline", "avx2", "avx512").get(Bindings.lyapunov4j_kernel());
  }

  /**
   * Looks for the library of {@link Engine#REFERENCE}, and opens it.
   *
   * @return its file name, or nothing if it cannot be opened
   */
  public static Optional<String> referenceLibrary() {
    NativeLibrary.require();
    try {
      return Optional.of(ReferenceLibrary.file());
    } catch (EngineUnavailableException absent) {
      return Optional.empty();
    }
  }
}
