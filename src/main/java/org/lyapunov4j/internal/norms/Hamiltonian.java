package org.lyapunov4j.internal.norms;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * The frequencies at which a singular value of a continuous-time system equals a level. They are
 * the imaginary eigenvalues of the pencil
 *
 * <pre>
 * [ F  G ]     [ I  0 ]                                                        [  D  -I  ]
 * [ H  K ] - s [ 0  0 ],  F = diag(A, -A'), G = diag(B, -C'), H = diag(C, B'), K = [ -I   D' ]
 * </pre>
 *
 * for the system divided by that level, and so those of the Hamiltonian matrix {@code F - G (K \
 * H)}.
 */
final class Hamiltonian {
  /**
   * If the level is this near to the gain of D, dividing by K would cost more than three digits.
   */
  private static final double NEAR_DIRECT_TERM = 1e-3;

  /** Eigenvalues that are this much smaller than the largest have lost six digits to it. */
  private static final double WIDE_SPREAD = 1e6;

  private final Block f;
  private final Block g;
  private final Block h;
  private final Block k;
  private final boolean nearDirectTerm;

  Hamiltonian(Realization system, double level) {
    Block a = system.pencil().a();
    Block b = Algebra.times(1 / Math.sqrt(level), system.b());
    Block c = Algebra.times(1 / Math.sqrt(level), system.c());
    Block d = Algebra.times(1 / level, system.d());
    this.f = Algebra.diagonal(a, Algebra.negated(a.transposed()));
    this.g = Algebra.diagonal(b, Algebra.negated(c.transposed()));
    this.h = Algebra.diagonal(c, b.transposed());
    this.k =
        Algebra.diagonal(d, d.transposed())
            .put(0, d.columns(), Algebra.negated(Block.identity(d.rows())))
            .put(d.rows(), 0, Algebra.negated(Block.identity(d.columns())));
    this.nearDirectTerm =
        GainCurve.largestSingularValue(d, Algebra.times(0, d)) > 1 - NEAR_DIRECT_TERM;
  }

  /** In rising order. Rounding may add frequencies that are no crossings, which does no harm. */
  double[] crossings() {
    int n = f.rows();
    List<Complex> values =
        eigenvalues(
            nearDirectTerm
                ? new Pencil(
                    extended(), Algebra.diagonal(Block.identity(n), Algebra.times(0, k)), false)
                : new Pencil(
                    Algebra.plus(f, -1, Algebra.times(g, Algebra.divide(k, h))), null, false));
    DoubleSummaryStatistics moduli =
        values.stream().mapToDouble(Complex::modulus).summaryStatistics();
    DoubleStream found = onAxis(values);
    if (moduli.getMax() > WIDE_SPREAD * moduli.getMin()) {
      // The inverse has the small eigenvalues as its large ones.
      Block inverse =
          Algebra.divide(extended(), Block.zeros(n + k.rows(), n).put(0, 0, Block.identity(n)));
      Pencil reciprocal = new Pencil(Algebra.rows(inverse, Algebra.range(0, n)), null, false);
      if (reciprocal.isFinite()) {
        found = DoubleStream.concat(found, onAxis(eigenvalues(reciprocal)).map(w -> 1 / w));
      }
    }
    return found.filter(w -> w > 0 && Double.isFinite(w)).sorted().distinct().toArray();
  }

  private Block extended() {
    return Algebra.above(Algebra.beside(f, g), Algebra.beside(h, k));
  }

  /** The finite ones in the upper half plane. */
  private static List<Complex> eigenvalues(Pencil pencil) {
    if (!pencil.isFinite()) {
      throw Failures.overflow("The Hamiltonian matrix");
    }
    return new SchurCache(pencil, null)
        .first().eigenvalues().stream()
            .map(value -> new Complex(value.real(), value.imaginary()))
            .filter(value -> value.imaginary() >= 0 && Double.isFinite(value.modulus()))
            .toList();
  }

  /**
   * An eigenvalue off the axis has a mirror image, so one without is on the axis. Two that are
   * close together on the axis can be pushed off it by the square root of the rounding errors, and
   * those count as well.
   */
  private static DoubleStream onAxis(List<Complex> values) {
    double rounding =
        100 * Math.ulp(1.0) * values.stream().mapToDouble(Complex::modulus).max().orElse(0);
    return values.stream()
        .filter(
            value ->
                Math.abs(value.real()) <= Math.sqrt(rounding) * Math.sqrt(value.modulus())
                    || !hasMirrorImage(value, values))
        .mapToDouble(Complex::imaginary);
  }

  private static boolean hasMirrorImage(Complex value, List<Complex> values) {
    double reach = Math.abs(value.real()) / 2;
    return values.stream()
        .anyMatch(
            other ->
                Math.abs(other.real() + value.real()) < reach
                    && Math.abs(other.imaginary() - value.imaginary()) < reach);
  }
}
