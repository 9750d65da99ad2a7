package org.lyapunov4j.slicot;

import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Checks;

/**
 * SLICOT's Lyapunov routines under their own names, with their arguments in their order. Arrays are
 * column-major and are overwritten as the routine documents. There is no workspace, scalar outputs
 * come back as a record, and an INFO other than zero is a {@link org.lyapunov4j.LyapunovException}.
 *
 * <p>An array that the flags leave unreferenced may be null, and an unreferenced entry may hold
 * anything. Every argument is checked before any array is written. A supplied Schur form is checked
 * for its shape and its 2x2 blocks; its orthogonal factors are taken on trust. After a {@link
 * SingularEquationException} that carries a result, the arrays hold the outputs.
 */
public final class Slicot {
  private final BufferSlicot buffers;

  private Slicot(Engine engine) {
    this.buffers = new BufferSlicot(engine);
  }

  /**
   * Returns the routines of one engine.
   *
   * @param engine the engine
   * @return an object that any number of threads may share
   * @throws InvalidInputException if the engine is null
   */
  public static Slicot using(Engine engine) {
    return new Slicot(Checks.present("engine", 0, engine));
  }

  /**
   * Returns the same routines for data in buffers, or in the middle of a larger array.
   *
   * @return an object that any number of threads may share
   */
  public BufferSlicot onBuffers() {
    return buffers;
  }

  /**
   * Solves {@code op(A)'X + X op(A) = scale C} or {@code op(A)'X op(A) - X = scale C}, and
   * estimates the separation.
   *
   * @param dico the kind of equation
   * @param job what to compute
   * @param fact whether the Schur form is supplied
   * @param trana the meaning of op
   * @param n the order
   * @param a A, replaced by its Schur form; or that form
   * @param lda the leading dimension of A
   * @param u the orthogonal factor of the form: an input if the form is supplied, else an output
   * @param ldu the leading dimension of U
   * @param c the full symmetric C, replaced by X
   * @param ldc the leading dimension of C
   * @param wr receives the real parts of the eigenvalues, unless the form is supplied
   * @param wi receives their imaginary parts likewise
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws SingularEquationException if the equation is singular to working precision (INFO = n +
   *     1)
   */
  public SolveResult sb03md(
      Dico dico,
      SolveJob job,
      Fact fact,
      Trans trana,
      int n,
      double[] a,
      int lda,
      double[] u,
      int ldu,
      double @Nullable [] c,
      int ldc,
      double @Nullable [] wr,
      double @Nullable [] wi) {
    return buffers.sb03md(
        dico, job, fact, trana, n, of(a), lda, of(u), ldu, of(c), ldc, of(wr), of(wi));
  }

  /**
   * Solves {@code op(A)'X op(E) + op(E)'X op(A) = scale Y} or {@code op(A)'X op(A) - op(E)'X op(E)
   * = scale Y}, and estimates the separation.
   *
   * @param dico the kind of equation
   * @param job what to compute
   * @param fact whether the Schur form is supplied
   * @param trans the meaning of op
   * @param uplo the triangle of the right-hand side that is read
   * @param n the order
   * @param a A, replaced by its Schur form; or that form
   * @param lda the leading dimension of A
   * @param e E, replaced by its triangular factor; or that factor
   * @param lde the leading dimension of E
   * @param q the left orthogonal factor of the form: an input if the form is supplied, else an
   *     output
   * @param ldq the leading dimension of Q
   * @param z the right orthogonal factor of the form: an input if the form is supplied, else an
   *     output
   * @param ldz the leading dimension of Z
   * @param x a triangle of Y, replaced by the full X
   * @param ldx the leading dimension of X
   * @param alphar receives the real parts of the eigenvalues' numerators, unless the form is
   *     supplied
   * @param alphai receives their imaginary parts, unless the form is supplied
   * @param beta receives the eigenvalues' divisors, unless the form is supplied
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws SingularEquationException if the equation is singular to working precision (INFO = 3 or
   *     4)
   */
  public SolveResult sg03ad(
      Dico dico,
      SolveJob job,
      Fact fact,
      Trans trans,
      Uplo uplo,
      int n,
      double[] a,
      int lda,
      double[] e,
      int lde,
      double[] q,
      int ldq,
      double[] z,
      int ldz,
      double @Nullable [] x,
      int ldx,
      double @Nullable [] alphar,
      double @Nullable [] alphai,
      double @Nullable [] beta) {
    return buffers.sg03ad(
        dico,
        job,
        fact,
        trans,
        uplo,
        n,
        of(a),
        lda,
        of(e),
        lde,
        of(q),
        ldq,
        of(z),
        ldz,
        of(x),
        ldx,
        of(alphar),
        of(alphai),
        of(beta));
  }

  /**
   * Finds the Cholesky factor U of {@code X = op(U)' op(U)}, the solution of the stable equation of
   * {@link #sb03md} with the right-hand side {@code -scale^2 op(B)' op(B)}.
   *
   * @param dico the kind of equation
   * @param fact whether the Schur form is supplied
   * @param trans the meaning of op
   * @param n the order
   * @param m the number of rows of op(B)
   * @param a A, replaced by its Schur form; or that form
   * @param lda the leading dimension of A
   * @param q the orthogonal factor of the form: an input if the form is supplied, else an output
   * @param ldq the leading dimension of Q
   * @param b B, replaced by the n-by-n factor U; with TRANS = 'T' the array has max(m, n) columns
   * @param ldb the leading dimension of B, which with TRANS = 'N' is at least max(m, n)
   * @param wr receives the real parts of the eigenvalues, unless the form is supplied
   * @param wi receives their imaginary parts likewise
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws UnstableException if A is not stable (INFO = 2 or 3)
   * @throws SingularEquationException if the equation is singular to working precision (INFO = 1)
   */
  public FactorResult sb03od(
      Dico dico,
      Fact fact,
      Trans trans,
      int n,
      int m,
      double[] a,
      int lda,
      double[] q,
      int ldq,
      double[] b,
      int ldb,
      double @Nullable [] wr,
      double @Nullable [] wi) {
    return buffers.sb03od(
        dico, fact, trans, n, m, of(a), lda, of(q), ldq, of(b), ldb, of(wr), of(wi));
  }

  /**
   * Finds the Cholesky factor U of {@code X = op(U)' op(U)}, the solution of the stable equation of
   * {@link #sg03ad} with the right-hand side {@code -scale^2 op(B)' op(B)}.
   *
   * @param dico the kind of equation
   * @param fact whether the Schur form is supplied
   * @param trans the meaning of op
   * @param n the order
   * @param m the number of rows of op(B)
   * @param a A, replaced by its Schur form; or that form
   * @param lda the leading dimension of A
   * @param e E, replaced by its triangular factor; or that factor
   * @param lde the leading dimension of E
   * @param q the left orthogonal factor of the form: an input if the form is supplied, else an
   *     output
   * @param ldq the leading dimension of Q
   * @param z the right orthogonal factor of the form: an input if the form is supplied, else an
   *     output
   * @param ldz the leading dimension of Z
   * @param b B, replaced by the n-by-n factor U; with TRANS = 'T' the array has max(m, n) columns
   * @param ldb the leading dimension of B, which with TRANS = 'N' is at least max(m, n)
   * @param alphar receives the real parts of the eigenvalues' numerators
   * @param alphai receives their imaginary parts
   * @param beta receives the eigenvalues' divisors
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws UnstableException if the pencil is not stable (INFO = 5 or 6)
   * @throws SingularEquationException if the equation is singular to working precision (INFO = 1)
   */
  public FactorResult sg03bd(
      Dico dico,
      Fact fact,
      Trans trans,
      int n,
      int m,
      double[] a,
      int lda,
      double[] e,
      int lde,
      double[] q,
      int ldq,
      double[] z,
      int ldz,
      double[] b,
      int ldb,
      double[] alphar,
      double[] alphai,
      double[] beta) {
    return buffers.sg03bd(
        dico,
        fact,
        trans,
        n,
        m,
        of(a),
        lda,
        of(e),
        lde,
        of(q),
        ldq,
        of(z),
        ldz,
        of(b),
        ldb,
        of(alphar),
        of(alphai),
        of(beta));
  }

  /**
   * Estimates the condition of {@code op(A)'X + X op(A) = scale C}, and bounds the error of a
   * solution.
   *
   * @param job what to compute
   * @param fact whether the Schur form is supplied
   * @param trana the meaning of op
   * @param uplo the triangle of the right-hand side that is read
   * @param lyapun whether C and X belong to A or to T
   * @param n the order
   * @param scale the SCALE that the solver returned, from 0 to 1
   * @param a A; unreferenced if the form is supplied and LYAPUN = 'R'
   * @param lda the leading dimension of A
   * @param t the Schur form: an input if it is supplied, else an output
   * @param ldt the leading dimension of T
   * @param u its orthogonal factor, likewise; unreferenced if LYAPUN = 'R'
   * @param ldu the leading dimension of U
   * @param c a triangle of C
   * @param ldc the leading dimension of C
   * @param x the full symmetric solution
   * @param ldx the leading dimension of X
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws SingularEquationException if the equation is singular to working precision (INFO = n +
   *     1)
   */
  public EstimateResult sb03qd(
      EstimateJob job,
      Fact fact,
      Trans trana,
      Uplo uplo,
      Lyapun lyapun,
      int n,
      double scale,
      double @Nullable [] a,
      int lda,
      double[] t,
      int ldt,
      double @Nullable [] u,
      int ldu,
      double[] c,
      int ldc,
      double[] x,
      int ldx) {
    return buffers.sb03qd(
        job, fact, trana, uplo, lyapun, n, scale, of(a), lda, of(t), ldt, of(u), ldu, of(c), ldc,
        of(x), ldx);
  }

  /**
   * Estimates the condition of {@code op(A)'X op(A) - X = scale C}, and bounds the error of a
   * solution.
   *
   * @param job what to compute
   * @param fact whether the Schur form is supplied
   * @param trana the meaning of op
   * @param uplo the triangle of the right-hand side that is read
   * @param lyapun whether C and X belong to A or to T
   * @param n the order
   * @param scale the SCALE that the solver returned, from 0 to 1
   * @param a A; unreferenced if the form is supplied and LYAPUN = 'R'
   * @param lda the leading dimension of A
   * @param t the Schur form: an input if it is supplied, else an output
   * @param ldt the leading dimension of T
   * @param u its orthogonal factor, likewise; unreferenced if LYAPUN = 'R'
   * @param ldu the leading dimension of U
   * @param c a triangle of C
   * @param ldc the leading dimension of C
   * @param x the full symmetric solution
   * @param ldx the leading dimension of X
   * @return the scalar outputs
   * @throws InvalidInputException if an argument is illegal
   * @throws SingularEquationException if the equation is singular to working precision (INFO = n +
   *     1)
   */
  public EstimateResult sb03sd(
      EstimateJob job,
      Fact fact,
      Trans trana,
      Uplo uplo,
      Lyapun lyapun,
      int n,
      double scale,
      double @Nullable [] a,
      int lda,
      double[] t,
      int ldt,
      double @Nullable [] u,
      int ldu,
      double[] c,
      int ldc,
      double[] x,
      int ldx) {
    return buffers.sb03sd(
        job, fact, trana, uplo, lyapun, n, scale, of(a), lda, of(t), ldt, of(u), ldu, of(c), ldc,
        of(x), ldx);
  }

  /** Null is passed on, to be refused by the argument's name if it is referenced. */
  @SuppressWarnings("NullAway")
  private static DoubleBuffer of(double @Nullable [] array) {
    return array == null ? null : DoubleBuffer.wrap(array);
  }
}
