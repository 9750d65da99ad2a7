package org.lyapunov4j.internal.formats.models;

import java.util.Locale;

/**
 * The time domain that a model or an equation was taken in.
 *
 * @param sampleTime zero for continuous time
 * @param reason a clause that can follow "since"
 * @param isGuess whether nothing but the name of a variable has made it discrete
 */
public record TimeDomain(double sampleTime, String reason, boolean isGuess) {
  /** What the user has said. */
  public enum Choice {
    OPEN,
    CONTINUOUS,
    DISCRETE;

    /** The domain when no file has a say, for the reason given if the choice is open. */
    public TimeDomain alone(String reasonIfOpen) {
      return new TimeDomain(
          this == DISCRETE ? 1 : 0,
          this == OPEN ? reasonIfOpen : "--" + name().toLowerCase(Locale.ROOT) + " was given",
          false);
    }
  }

  /** Whether there is a sample time. */
  public boolean isDiscrete() {
    return sampleTime > 0;
  }
}
