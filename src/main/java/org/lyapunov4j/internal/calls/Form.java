package org.lyapunov4j.internal.calls;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Block;

/**
 * The arrays of a Schur form in one call.
 *
 * @param a the matrix to reduce into the other arrays, or null if they hold the form already
 * @param e the E to reduce with it
 * @param t null for a standard equation
 * @param q null if the equation is that of the form itself
 * @param z null for a standard equation, unless the form is scaled
 */
public record Form(
    Origin origin,
    @Nullable Block a,
    @Nullable Block e,
    Block s,
    @Nullable Block t,
    @Nullable Block q,
    @Nullable Block z) {
  /** Where the contents of the arrays come from. */
  public enum Origin {
    /** The call computes them. */
    WANTED,
    /** From the user, and not checked yet. */
    SUPPLIED,
    /** From an engine, or checked. A 2x2 block that rounding made real is no fault. */
    TRUSTED,
    /** From an engine, for the pencil in other units. Q and Z hold those units too. */
    SCALED
  }

  /** A form that the arrays hold already, or else one to be computed into them from A and E. */
  public static Form of(
      @Nullable Block a,
      @Nullable Block e,
      Block s,
      @Nullable Block t,
      @Nullable Block q,
      @Nullable Block z) {
    return new Form(a == null ? Origin.SUPPLIED : Origin.WANTED, a, e, s, t, q, z);
  }

  /** A form to be computed into new arrays. */
  public static Form wanted(Block a, @Nullable Block e) {
    int n = a.rows();
    return of(
        a,
        e,
        Block.zeros(n, n),
        e == null ? null : Block.zeros(n, n),
        Block.zeros(n, n),
        e == null ? null : Block.zeros(n, n));
  }

  /** The same arrays, after a call has filled or checked them. */
  public Form trusted() {
    return new Form(Origin.TRUSTED, null, null, s, t, q, z);
  }

  /** The trusted form of S and T themselves. */
  public Form withoutBases() {
    return new Form(Origin.TRUSTED, null, null, s, t, null, null);
  }

  /** The trusted S and T, with bases that are no longer orthogonal. */
  public Form withScaledBases(Block left, Block right) {
    return new Form(Origin.SCALED, null, null, s, t, left, right);
  }

  /** Q, of a form that has one. */
  public Block leftBasis() {
    return Objects.requireNonNull(q);
  }

  /** Z, which is Q for a standard equation. */
  public Block rightBasis() {
    return z == null ? leftBasis() : z;
  }

  boolean isSupplied() {
    return origin != Origin.WANTED;
  }

  Flags addTo(Flags flags) {
    return flags
        .with(Flag.FORM_SUPPLIED, isSupplied())
        .with(Flag.FORM_TRUSTED, isSupplied() && origin != Origin.SUPPLIED)
        .with(Flag.SCALED, origin == Origin.SCALED)
        .with(Flag.GENERALIZED, t != null)
        .with(Flag.REDUCED, q == null);
  }
}
