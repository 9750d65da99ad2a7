package org.lyapunov4j.cli.results;

/** A cross-check failed. */
public final class EnginesDisagreeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public EnginesDisagreeException(String how) {
    super("The engines disagree: " + how);
  }
}
