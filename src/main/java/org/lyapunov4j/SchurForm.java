package org.lyapunov4j;

import java.util.List;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.NativeCall;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.FormCheck;
import org.lyapunov4j.internal.equation.Schur;

/**
 * A real Schur form {@code A = Q S Z'}, {@code E = Q T Z'}. Q and Z are orthogonal, T is upper
 * triangular, and S is too but for 2x2 diagonal blocks with complex eigenvalues. Without an E,
 * {@code T = I} and {@code Z = Q}.
 */
public final class SchurForm {
  private final Schur schur;

  SchurForm(Schur schur) {
    this.schur = schur;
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
        Form.of(null, null, triangular("S", s, 1), null, orthogonal("Q", q, n), null),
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
        Form.of(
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
    return new Matrix(schur.arrays().s());
  }

  /**
   * Returns the triangular factor of E.
   *
   * @return T, or the identity if there is no E
   */
  public Matrix t() {
    Block t = schur.arrays().t();
    return t == null ? Matrix.identity(schur.arrays().s().rows()) : new Matrix(t);
  }

  /**
   * Returns the left orthogonal factor.
   *
   * @return Q
   */
  public Matrix q() {
    return new Matrix(schur.arrays().leftBasis());
  }

  /**
   * Returns the right orthogonal factor.
   *
   * @return Z, which is Q if there is no E
   */
  public Matrix z() {
    return new Matrix(schur.arrays().rightBasis());
  }

  /**
   * Returns the eigenvalues.
   *
   * @return them in the order of the diagonal of S
   */
  public List<Eigenvalue> eigenvalues() {
    return schur.eigenvalues().get();
  }

  Schur schur() {
    return schur;
  }

  private static SchurForm checked(Form form, Routine routine) {
    Outcome outcome = new NativeCall(Engine.FAST, Flags.NONE, form).reduce();
    return outcome.resultOrThrow(routine, () -> new SchurForm(Schur.of(form, outcome)));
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
    FormCheck.requireOrthogonal(name, block);
    return block;
  }
}
