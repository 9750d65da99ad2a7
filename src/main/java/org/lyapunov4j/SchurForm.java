package org.lyapunov4j;

import java.util.List;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SchurCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.schur.SchurCheck;

/**
 * A real Schur form {@code A = Q S Z'}, {@code E = Q T Z'}. Q and Z are orthogonal, T is upper
 * triangular, and S is too but for 2x2 diagonal blocks with complex eigenvalues. Without an E,
 * {@code T = I} and {@code Z = Q}.
 */
public final class SchurForm {
  private final SchurFactors factors;

  SchurForm(SchurFactors factors) {
    this.factors = factors;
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
        SchurFactors.of(null, null, triangular("S", s, 1), null, orthogonal("Q", q, n), null),
        Routine.SB03OD);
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
        SchurFactors.of(
            null,
            null,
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
    return new Matrix(factors.s());
  }

  /**
   * Returns the triangular factor of E.
   *
   * @return T, or the identity if there is no E
   */
  public Matrix t() {
    Block t = factors.t();
    return t == null ? Matrix.identity(factors.s().rows()) : new Matrix(t);
  }

  /**
   * Returns the left orthogonal factor.
   *
   * @return Q
   */
  public Matrix q() {
    return new Matrix(factors.leftBasis());
  }

  /**
   * Returns the right orthogonal factor.
   *
   * @return Z, which is Q if there is no E
   */
  public Matrix z() {
    return new Matrix(factors.rightBasis());
  }

  /**
   * Returns the eigenvalues.
   *
   * @return them in the order of the diagonal of S
   */
  public List<Eigenvalue> eigenvalues() {
    return factors.eigenvalues();
  }

  /**
   * Describes the form.
   *
   * @return text such as {@code SchurForm[order=3, with E]}
   */
  @Override
  public String toString() {
    return "SchurForm[order=" + factors.s().rows() + (factors.t() == null ? "" : ", with E") + "]";
  }

  SchurFactors factors() {
    return factors;
  }

  private static SchurForm checked(SchurFactors form, Routine routine) {
    Status status = SchurCall.on(Engine.FAST, Flags.NONE, form).computeForm();
    return status.resultOrThrow(routine, () -> new SchurForm(form.trusted(status::eigenvalues)));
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
    SchurCheck.requireOrthogonal(name, block);
    return block;
  }
}
