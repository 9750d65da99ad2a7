package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Lazy;

/**
 * The factors of a real Schur form {@code A = Q S Z'}, {@code E = Q T Z'}.
 *
 * @param origin whether the form is there already, whether it is trusted, and whether it is scaled
 * @param a the matrix whose form is wanted in the other arrays, or null if they hold the form
 *     already
 * @param e the E that goes with it
 * @param t null for a standard equation
 * @param q null if the equation is that of the form itself
 * @param z null for a standard equation, unless the form is scaled
 */
public record SchurFactors(
    Flags origin,
    @Nullable Block a,
    @Nullable Block e,
    Block s,
    @Nullable Block t,
    @Nullable Block q,
    @Nullable Block z,
    Supplier<List<Eigenvalue>> spectrum) {
  private static final Flags SUPPLIED = Flags.NONE.with(Flag.FORM_SUPPLIED);
  private static final Flags TRUSTED = SUPPLIED.with(Flag.FORM_TRUSTED);

  /** A form that the arrays hold already, or else one to be computed into them from A and E. */
  public static SchurFactors of(
      @Nullable Block a,
      @Nullable Block e,
      Block s,
      @Nullable Block t,
      @Nullable Block q,
      @Nullable Block z) {
    return new SchurFactors(a == null ? SUPPLIED : Flags.NONE, a, e, s, t, q, z, List::of);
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
    return new SchurFactors(TRUSTED, null, null, s, t, q, z, new Lazy<>(eigenvalues)::get);
  }

  /** The trusted form of S and T themselves. */
  public SchurFactors withoutBases() {
    return new SchurFactors(TRUSTED, null, null, s, t, null, null, spectrum);
  }

  /** The trusted S and T, with bases that are no longer orthogonal. */
  public SchurFactors withScaledBases(Block left, Block right) {
    return new SchurFactors(TRUSTED.with(Flag.SCALED), null, null, s, t, left, right, spectrum);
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
    return origin.has(Flag.FORM_SUPPLIED);
  }

  Flags addTo(Flags flags) {
    return flags.with(origin).with(Flag.GENERALIZED, t != null).with(Flag.TRIANGULAR, q == null);
  }
}
