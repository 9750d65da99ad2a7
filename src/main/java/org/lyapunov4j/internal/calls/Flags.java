package org.lyapunov4j.internal.calls;

/** An immutable set of {@link Flag}s. */
public final class Flags {
  /** The empty set. */
  public static final Flags NONE = new Flags(0);

  final int bits;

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
