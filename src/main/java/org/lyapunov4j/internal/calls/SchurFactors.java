package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;

/**
 * The factors of a real Schur form {@code A = Q S Z'}, {@code E = Q T Z'}.
 *
 * @param a the matrix whose form is wanted in the other arrays, or null if they hold the form
 *     already
 * @param e the E that goes with it
 * @param t null for a standard equation
 * @param q null if the equation is that of the form itself
 * @param z null for a standard equation, unless the form is scaled
 */
public record SchurFactors(
    Origin origin,
    @Nullable Block a,
    @Nullable Block e,
    Block s,
    @Nullable Block t,
    @Nullable Block q,
    @Nullable Block z,
    Supplier<List<Eigenvalue>> spectrum) {
  /** Where the contents of the arrays come from. */
  public enum Origin {
    /** The call computes them. */
    WANTED,
    /** From the user, and not checked yet. */
    SUPPLIED,
    /** From an engine, or checked. A 2x2 block that rounding made real is no fault. */
    TRUSTED,
    /** From an engine, for a scaled pencil. Q and Z include the scale factors. */
    SCALED
  }

  /** A form that the arrays hold already, or else one to be computed into them from A and E. */
  public static SchurFactors of(
      @Nullable Block a,
      @Nullable Block e,
      Block s,
      @Nullable Block t,
      @Nullable Block q,
      @Nullable Block z) {
    return new SchurFactors(
        a == null ? Origin.SUPPLIED : Origin.WANTED, a, e, s, t, q, z, List::of);
  }

  /** A form to be computed into new arrays. */
  public static SchurFactors wanted(Block a, @Nullable Block e) {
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
  public SchurFactors trusted(Supplier<List<Eigenvalue>> eigenvalues) {
    return new SchurFactors(Origin.TRUSTED, null, null, s, t, q, z, new Lazy<>(eigenvalues)::get);
  }

  /** The trusted form of S and T themselves. */
  public SchurFactors withoutBases() {
    return new SchurFactors(Origin.TRUSTED, null, null, s, t, null, null, spectrum);
  }

  /** The trusted S and T, with bases that are no longer orthogonal. */
  public SchurFactors withScaledBases(Block left, Block right) {
    return new SchurFactors(Origin.SCALED, null, null, s, t, left, right, spectrum);
  }

  /** The eigenvalues of a trusted form, in the order of its diagonal. */
  public List<Eigenvalue> eigenvalues() {
    return spectrum.get();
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
        .with(Flag.TRIANGULAR, q == null);
  }
}
