package org.lyapunov4j.internal.formats.models;

/** The two things about a model that its matrices do not show, and that change every result. */
public record Interpretation(TimeDomain time, boolean hasE) {
  /** Either "continuous" or "discrete". */
  public String domain() {
    return time.isDiscrete() ? "discrete" : "continuous";
  }

  /** Without a capital or a full stop. */
  public String describe() {
    return domain() + " time, since " + time.reason() + (hasE ? "; with an E" : "; no E");
  }
}
