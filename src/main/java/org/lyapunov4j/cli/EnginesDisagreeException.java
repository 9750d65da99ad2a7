package org.lyapunov4j.cli;

/** A cross-check failed. */
final class EnginesDisagreeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  EnginesDisagreeException(String how) {
    super("The engines disagree: " + how);
  }
}
