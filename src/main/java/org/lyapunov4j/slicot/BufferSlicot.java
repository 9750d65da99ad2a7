package org.lyapunov4j.slicot;

import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;

/**
 * The routines of {@link Slicot} on heap or direct buffers, from {@link Slicot#onBuffers}. Each
 * matrix starts at its buffer's position, as when Fortran passes {@code A(I,J)}, and must end
 * before its limit. Positions and limits stay as they were, and nothing between the columns is
 * written.
 *
 * <p>Several arguments may lie in one buffer or array, as long as none that is overwritten shares
 * an entry with another. A buffer that is too short, or read-only where it is overwritten, gets an
 * {@link InvalidInputException}, and nothing is changed.
 */
public final class BufferSlicot {
  private final Engine engine;

  BufferSlicot(Engine engine) {
    this.engine = engine;
  }

  /**
   * {@link Slicot#sb03md} on buffers.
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
      DoubleBuffer a,
      int lda,
      DoubleBuffer u,
      int ldu,
      @Nullable DoubleBuffer c,
      int ldc,
      @Nullable DoubleBuffer wr,
      @Nullable DoubleBuffer wi) {
    Invocation call =
        new Invocation(engine, Routine.SB03MD)
            .dico(dico)
            .job(job)
            .fact(fact)
            .trans("TRANA", trana)
            .order(n);
    SchurFactors form = call.standardForm(a, lda, "U", u, ldu);
    Block x =
        job == SolveJob.SEPARATION
            ? call.unreferenced("C", ldc, 1)
            : call.symmetric("C", c, ldc, true);
    return call.solve(form, x, call.realAndImaginaryParts(wr, wi));
  }

  /**
   * {@link Slicot#sg03ad} on buffers.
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
      DoubleBuffer a,
      int lda,
      DoubleBuffer e,
      int lde,
      DoubleBuffer q,
      int ldq,
      DoubleBuffer z,
      int ldz,
      @Nullable DoubleBuffer x,
      int ldx,
      @Nullable DoubleBuffer alphar,
      @Nullable DoubleBuffer alphai,
      @Nullable DoubleBuffer beta) {
    Invocation call =
        new Invocation(engine, Routine.SG03AD)
            .dico(dico)
            .job(job)
            .fact(fact)
            .trans("TRANS", trans)
            .uplo(uplo)
            .order(n);
    SchurFactors form = call.generalizedForm(a, lda, e, lde, q, ldq, z, ldz);
    Block y =
        job == SolveJob.SEPARATION
            ? call.unreferenced("X", ldx, n)
            : call.triangle("X", x, ldx, true);
    return call.solve(
        form, y, fact == Fact.FACTORED ? new Block[0] : call.quotients(alphar, alphai, beta));
  }

  /**
   * {@link Slicot#sb03od} on buffers.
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
   * @param b B, replaced by the n-by-n factor U; with TRANS = 'T' the buffer has max(m, n) columns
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
      DoubleBuffer a,
      int lda,
      DoubleBuffer q,
      int ldq,
      DoubleBuffer b,
      int ldb,
      @Nullable DoubleBuffer wr,
      @Nullable DoubleBuffer wi) {
    Invocation call =
        new Invocation(engine, Routine.SB03OD).dico(dico).fact(fact).trans("TRANS", trans).order(n);
    call.requireCount("M", m);
    SchurFactors form = call.standardForm(a, lda, "Q", q, ldq);
    return call.factor(form, call.rightFactor(m, b, ldb), call.realAndImaginaryParts(wr, wi));
  }

  /**
   * {@link Slicot#sg03bd} on buffers.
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
   * @param b B, replaced by the n-by-n factor U; with TRANS = 'T' the buffer has max(m, n) columns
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
      DoubleBuffer a,
      int lda,
      DoubleBuffer e,
      int lde,
      DoubleBuffer q,
      int ldq,
      DoubleBuffer z,
      int ldz,
      DoubleBuffer b,
      int ldb,
      DoubleBuffer alphar,
      DoubleBuffer alphai,
      DoubleBuffer beta) {
    Invocation call =
        new Invocation(engine, Routine.SG03BD).dico(dico).fact(fact).trans("TRANS", trans).order(n);
    call.requireCount("M", m);
    SchurFactors form = call.generalizedForm(a, lda, e, lde, q, ldq, z, ldz);
    return call.factor(form, call.rightFactor(m, b, ldb), call.quotients(alphar, alphai, beta));
  }

  /**
   * {@link Slicot#sb03qd} on buffers.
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
      @Nullable DoubleBuffer a,
      int lda,
      DoubleBuffer t,
      int ldt,
      @Nullable DoubleBuffer u,
      int ldu,
      DoubleBuffer c,
      int ldc,
      DoubleBuffer x,
      int ldx) {
    return new Invocation(engine, Routine.SB03QD)
        .dico(Dico.CONTINUOUS)
        .job(job)
        .fact(fact)
        .trans("TRANA", trana)
        .uplo(uplo)
        .estimate(lyapun, n, scale, a, lda, t, ldt, u, ldu, c, ldc, x, ldx);
  }

  /**
   * {@link Slicot#sb03sd} on buffers.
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
      @Nullable DoubleBuffer a,
      int lda,
      DoubleBuffer t,
      int ldt,
      @Nullable DoubleBuffer u,
      int ldu,
      DoubleBuffer c,
      int ldc,
      DoubleBuffer x,
      int ldx) {
    return new Invocation(engine, Routine.SB03SD)
        .dico(Dico.DISCRETE)
        .job(job)
        .fact(fact)
        .trans("TRANA", trana)
        .uplo(uplo)
        .estimate(lyapun, n, scale, a, lda, t, ldt, u, ldu, c, ldc, x, ldx);
  }
}
