package org.lyapunov4j.internal.sparse;

import java.util.Optional;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.calls.SparseCall.Factorization;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.data.Vectors;

/** A sparse A and E on one pattern, from which {@code z E - A} is made. */
public final class SparsePencil {
  /**
   * A matrix counts as definite only if it stays so with this share off its diagonal, which covers
   * the rounding in Cholesky's method.
   */
  private static final double DEFINITE_BY = 1e-13;

  /**
   * From so many multiplications per entry of a factor, the dense blocks of Eigen's LU make it
   * faster than Eigen's Cholesky method, which does half the work.
   */
  private static final double TALL = 60;

  private final SparseCall.Ordering ordering;
  private final SparseBlock a;
  private final SparseBlock e;
  private final SparseBlock aOnPattern;
  private final double[] eOnPattern;
  private final Lazy<Boolean> dissipative = new Lazy<>(this::findDissipative);
  private final boolean symmetric;

  SparsePencil(SparseBlock a, SparseBlock e, SparseCall.Ordering ordering) {
    SparseBlock pattern = pattern(a, e);
    this.ordering = ordering;
    this.a = a;
    this.e = e;
    this.aOnPattern = pattern.map((i, j, one) -> a.get(i, j));
    this.eOnPattern = pattern.map((i, j, one) -> e.get(i, j)).values();
    this.symmetric = isSymmetric(a) && isSymmetric(e);
  }

  static SparseBlock pattern(SparseBlock a, SparseBlock e) {
    SparseBlock.Entry one = (i, j, value) -> 1;
    return a.map(one).plus(1, e.map(one), 0, 0).plus(1, SparseBlock.identity(a.rows()), 0, 0);
  }

  /** A. */
  public SparseBlock a() {
    return a;
  }

  /** E. */
  public SparseBlock e() {
    return e;
  }

  /**
   * Whether E is symmetric positive definite and {@code A + A'} negative definite. The energy
   * {@code x'E x} then falls, which proves that the pencil is stable in continuous time.
   */
  boolean isDissipative() {
    return dissipative.get();
  }

  private boolean findDissipative() {
    SparseBlock negated = a.map((i, j, value) -> -value);
    return isSymmetric(e)
        && isDefinite(e)
        && isDefinite(symmetric ? negated : negated.plus(1, negated.transposed(), 0, 0));
  }

  private boolean isDefinite(SparseBlock matrix) {
    if (IntStream.range(0, matrix.rows()).anyMatch(k -> !(matrix.get(k, k) > 0))) {
      return false;
    }
    SparseBlock lowered = matrix.map((i, j, value) -> i == j ? (1 - DEFINITE_BY) * value : value);
    Optional<Factorization> found = call(true).factor(lowered, null);
    found.ifPresent(Factorization::close);
    return found.isPresent();
  }

  private SparseCall call(boolean definite) {
    return new SparseCall(
        Flags.NONE
            .with(Flag.DEFINITE, definite)
            .with(Flag.SUPERNODAL, ordering.multiplications() > TALL * ordering.entries()));
  }

  static boolean isSymmetric(SparseBlock matrix) {
    return matrix.isSameAs(matrix.transposed());
  }

  /** {@code z E - A}, or nothing if a pivot is zero. The caller must close it. */
  public Optional<ShiftedMatrix> at(Complex z) {
    double[] ofA = aOnPattern.values();
    SparseBlock real =
        aOnPattern.with(Vectors.of(ofA.length, k -> z.real() * eOnPattern[k] - ofA[k]));
    SparseBlock imaginary =
        z.imaginary() == 0
            ? null
            : real.with(Vectors.of(ofA.length, k -> z.imaginary() * eOnPattern[k]));
    double modulus = z.modulus();
    boolean definite = symmetric && imaginary == null && z.real() >= 0 && isDissipative();
    return call(definite)
        .factor(real, imaginary == null ? null : imaginary.values())
        .map(
            factors ->
                new ShiftedMatrix(
                    real,
                    imaginary,
                    () ->
                        real.with(
                            Vectors.of(
                                ofA.length,
                                k -> modulus * Math.abs(eOnPattern[k]) + Math.abs(ofA[k]))),
                    factors));
  }

  /** Whether the last bits of E can make it singular. */
  boolean hasSingularE() {
    SparseBlock negated = e.map((i, j, value) -> -value);
    if (IntStream.range(0, e.rows())
        .allMatch(k -> e.starts()[k + 1] == k + 1 && e.indices()[k] == k)) {
      return false;
    }
    try (ShiftedMatrix matrix =
        new SparsePencil(negated, e, ordering).at(new Complex(0, 0)).orElse(null)) {
      return matrix == null || matrix.isSingular();
    }
  }
}
