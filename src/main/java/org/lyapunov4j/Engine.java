package org.lyapunov4j;

/** Whose code solves an equation. Neither engine ever falls back to the other. */
public enum Engine {
  /**
   * The blocked solvers in this library's jar. They need nothing installed, and run from many
   * threads at once.
   */
  FAST,

  /**
   * The SLICOT shared library on this machine, one call at a time. It is {@code libslicot.so.0} or
   * {@code libslicot.so.1}, or the file named by the system property {@code lyapunov4j.slicot} or
   * the environment variable {@code LYAPUNOV4J_SLICOT}.
   */
  REFERENCE
}
