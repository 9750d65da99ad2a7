package org.lyapunov4j.cli.results;

/** How the Gramians of a model are found. */
public enum Route {
  DENSE,
  LOW_RANK;

  @Override
  public String toString() {
    return Report.name(this).replace('_', '-');
  }
}
