package org.lyapunov4j.internal;

import org.jspecify.annotations.Nullable;

/**
 * The arrays of a Schur form in one call.
 *
 * @param a the matrix to reduce into the other arrays, or null if they hold the form already
 * @param e the E to reduce with it
 * @param t null for a standard equation
 * @param q null if the equation is that of the form itself
 * @param z null for a standard equation
 */
public record Form(
    @Nullable Block a,
    @Nullable Block e,
    Block s,
    @Nullable Block t,
    @Nullable Block q,
    @Nullable Block z) {
  /** A form that the arrays hold already. */
  public static Form supplied(Block s, @Nullable Block t, @Nullable Block q, @Nullable Block z) {
    return new Form(null, null, s, t, q, z);
  }

  /** A form to be computed into new arrays. */
  public static Form wanted(Block a, @Nullable Block e) {
    int n = a.rows;
    return new Form(
        a,
        e,
        Block.zeros(n, n),
        e == null ? null : Block.zeros(n, n),
        Block.zeros(n, n),
        e == null ? null : Block.zeros(n, n));
  }

  boolean isSupplied() {
    return a == null;
  }

  int flags() {
    return (isSupplied() ? Bindings.FLAG_FORM_SUPPLIED : 0)
        | (t == null ? 0 : Bindings.FLAG_GENERALIZED)
        | (q == null ? Bindings.FLAG_REDUCED : 0);
  }
}
