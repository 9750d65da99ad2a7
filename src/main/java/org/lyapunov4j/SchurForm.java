package org.lyapunov4j;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.Block;
import org.lyapunov4j.internal.Form;
import org.lyapunov4j.internal.Lazy;
import org.lyapunov4j.internal.NativeCall;
import org.lyapunov4j.internal.Outcome;
import org.lyapunov4j.internal.Routine;

/**
 * A real Schur form {@code A = Q S Z'}, {@code E = Q T Z'}. Q and Z are orthogonal, T is upper
 * triangular, and S is too but for 2x2 diagonal blocks with complex eigenvalues. Without an E,
 * {@code T = I} and {@code Z = Q}.
 */
public final class SchurForm {
  /** Far above the error of any computed form, and far under that of a wrong one. */
  private static final double MISMATCH = 1e-11;

  private final Form arrays;
  private final Lazy<List<Eigenvalue>> eigenvalues;

  SchurForm(Form computed, Outcome outcome) {
    this.arrays = Form.supplied(computed.s(), computed.t(), computed.q(), computed.z());
    this.eigenvalues = new Lazy<>(outcome::eigenvalues);
  }

  /**
   * Wraps the form {@code A = Q S Q'} of one matrix.
   *
   * @param s the quasi-triangular factor
   * @param q the orthogonal factor
   * @return the form
   * @throws InvalidInputException if the shapes differ or an entry is not finite
   * @throws InvalidSchurFormException if S is not a real Schur form, or Q is not orthogonal
   */
  public static SchurForm of(Matrix s, Matrix q) {
    int n = Operands.square("S", s).rows();
    return checked(
        Form.supplied(triangular("S", s, 1), null, orthogonal("Q", q, n), null), Routine.SB03OD);
  }

  /**
   * Wraps the form of a pencil. MATLAB's {@code qz} returns the transpose of this Q.
   *
   * @param s the quasi-triangular factor of A
   * @param t the triangular factor of E
   * @param q the left orthogonal factor
   * @param z the right orthogonal factor
   * @return the form
   * @throws InvalidInputException if the shapes differ or an entry is not finite
   * @throws InvalidSchurFormException if S and T are not a real Schur form, or Q or Z is not
   *     orthogonal
   */
  public static SchurForm of(Matrix s, Matrix t, Matrix q, Matrix z) {
    int n = Operands.square("S", s).rows();
    return checked(
        Form.supplied(
            triangular("S", s, 1),
            triangular("T", Operands.shaped("T", t, n, n), 0),
            orthogonal("Q", q, n),
            orthogonal("Z", z, n)),
        Routine.SG03BD);
  }

  /**
   * Returns the quasi-triangular factor of A.
   *
   * @return S
   */
  public Matrix s() {
    return new Matrix(arrays.s());
  }

  /**
   * Returns the triangular factor of E.
   *
   * @return T, or the identity if there is no E
   */
  public Matrix t() {
    Block t = arrays.t();
    return t == null ? Matrix.identity(arrays.s().rows()) : new Matrix(t);
  }

  /**
   * Returns the left orthogonal factor.
   *
   * @return Q
   */
  public Matrix q() {
    return new Matrix(Objects.requireNonNull(arrays.q()));
  }

  /**
   * Returns the right orthogonal factor.
   *
   * @return Z, which is Q if there is no E
   */
  public Matrix z() {
    Block z = arrays.z();
    return z == null ? q() : new Matrix(z);
  }

  /**
   * Returns the eigenvalues.
   *
   * @return them in the order of the diagonal of S
   */
  public List<Eigenvalue> eigenvalues() {
    return eigenvalues.get();
  }

  Form arrays() {
    return arrays;
  }

  /**
   * Checks on a random vector, at a cost of order n^2, that this is the form of the given matrices.
   */
  void requireFormOf(Block a, @Nullable Block e) {
    Block t = arrays.t();
    if (a.rows() != arrays.s().rows() || (e == null) != (t == null)) {
      throw new InvalidSchurFormException(
          "form",
          0,
          "is of order "
              + arrays.s().rows()
              + (t == null ? " without" : " with")
              + " an E, but the equation is of order "
              + a.rows()
              + (e == null ? " without" : " with")
              + " one");
    }
    requireReduces("A", a, arrays.s());
    if (e != null && t != null) {
      requireReduces("E", e, t);
    }
  }

  private void requireReduces(String name, Block original, Block reduced) {
    double size = Math.max(Math.max(original.largest(), reduced.largest()), Double.MIN_NORMAL);
    double[] probe = probe(original.rows());
    double gap =
        relativeGap(
            times(original, size, times(z().block(), 1, probe)),
            times(q().block(), 1, times(reduced, size, probe)));
    if (!(gap <= MISMATCH)) {
      throw new InvalidSchurFormException(
          "form", 0, "does not reproduce " + name + ": the relative difference is " + gap);
    }
  }

  private static SchurForm checked(Form form, Routine routine) {
    Outcome outcome = new NativeCall(Engine.FAST, 0, form).reduce();
    return outcome.resultOrThrow(routine, () -> new SchurForm(form, outcome));
  }

  private static Block triangular(String name, Matrix matrix, int subdiagonals) {
    for (int j = 0; j < matrix.columns(); j++) {
      for (int i = j + subdiagonals + 1; i < matrix.rows(); i++) {
        if (matrix.get(i, j) != 0) {
          throw new InvalidSchurFormException(
              name,
              0,
              "is not "
                  + (subdiagonals == 0 ? "" : "quasi-")
                  + "triangular: it has "
                  + matrix.get(i, j)
                  + " in row "
                  + (i + 1)
                  + ", column "
                  + (j + 1)
                  + " (counting from 1)");
        }
      }
    }
    return matrix.block();
  }

  private static Block orthogonal(String name, Matrix matrix, int n) {
    Block block = Operands.shaped(name, matrix, n, n).block();
    double[] probe = probe(n);
    double gap = relativeGap(probe, times(block, 1, times(matrix.transposed().block(), 1, probe)));
    if (!(gap <= MISMATCH)) {
      throw new InvalidSchurFormException(
          name, 0, "is not orthogonal: it departs from that by " + gap);
    }
    return block;
  }

  private static double[] probe(int n) {
    return new SplittableRandom(n).doubles(n, -1, 1).toArray();
  }

  private static double[] times(Block matrix, double divisor, double[] vector) {
    double[] product = new double[vector.length];
    for (int j = 0; j < vector.length; j++) {
      for (int i = 0; i < vector.length; i++) {
        product[i] += matrix.get(i, j) / divisor * vector[j];
      }
    }
    return product;
  }

  private static double relativeGap(double[] one, double[] other) {
    double gap = 0;
    double size = 1;
    for (int i = 0; i < one.length; i++) {
      gap = Math.max(gap, Math.abs(one[i] - other[i]));
      size = Math.max(size, Math.abs(one[i]));
    }
    return gap / size;
  }
}
