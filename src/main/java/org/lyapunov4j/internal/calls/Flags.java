package org.lyapunov4j.internal.calls;

import org.lyapunov4j.internal.Bindings;

/** An immutable set of {@link Flag}s. */
public final class Flags {
  /** The empty set. */
  public static final Flags NONE = new Flags(0);

  final int bits;

  /** A choice in a native call. {@code lyapunov4j_codes.h} says what each means. */
  public enum Flag {
    DISCRETE(Bindings.FLAG_DISCRETE),
    TRANSPOSED(Bindings.FLAG_TRANSPOSED),
    GENERALIZED(Bindings.FLAG_GENERALIZED),
    FORM_SUPPLIED(Bindings.FLAG_FORM_SUPPLIED),
    TRIANGULAR(Bindings.FLAG_TRIANGULAR),
    LOWER(Bindings.FLAG_LOWER),
    FACTORS(Bindings.FLAG_FACTORS),
    SHARP(Bindings.FLAG_SHARP),
    WANT_SOLUTION(Bindings.FLAG_WANT_SOLUTION),
    WANT_SEPARATION(Bindings.FLAG_WANT_SEPARATION),
    WANT_CONDITION(Bindings.FLAG_WANT_CONDITION),
    WANT_ERROR(Bindings.FLAG_WANT_ERROR),
    FORM_TRUSTED(Bindings.FLAG_FORM_TRUSTED),
    SCALED(Bindings.FLAG_SCALED),
    UNIT_FREE(Bindings.FLAG_UNIT_FREE),
    THREE_WORDS(Bindings.FLAG_THREE_WORDS),
    ONE_WORD(Bindings.FLAG_ONE_WORD),
    DEFINITE(Bindings.FLAG_DEFINITE),
    SUPERNODAL(Bindings.FLAG_SUPERNODAL);

    final int bit;

    Flag(int bit) {
      this.bit = bit;
    }
  }

  private Flags(int bits) {
    this.bits = bits;
  }

  /** These and one more. */
  public Flags with(Flag flag) {
    return with(flag, true);
  }

  /** These and those. */
  public Flags with(Flags more) {
    return new Flags(bits | more.bits);
  }

  /** These, and one more if it is {@code wanted}. */
  public Flags with(Flag flag, boolean wanted) {
    return wanted ? new Flags(bits | flag.bit) : this;
  }

  /** Whether the flag is among these. */
  public boolean has(Flag flag) {
    return (bits & flag.bit) != 0;
  }
}
