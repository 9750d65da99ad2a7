package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Problem;

/**
 * The arguments A, E, Q, Z and the eigenvalues of one call, and what the contract says of them
 * afterwards.
 */
final class FormArguments {
  final Padded a;
  final Padded e;
  final Padded q;
  final Padded z;
  final double[] real;
  final double[] imaginary;
  final double[] beta;
  private final Problem problem;
  private final Fact fact;

  FormArguments(Problem problem, Fact fact, SchurForm form) {
    int n = problem.order();
    boolean supplied = fact == Fact.FACTORED;
    this.problem = problem;
    this.fact = fact;
    a = supplied ? Padded.of(Dense.of(form.s()), (i, j) -> i <= j + 1) : Padded.of(problem.a());
    e = supplied ? Padded.of(Dense.of(form.t()), (i, j) -> i <= j) : Padded.of(problem.e());
    q = supplied ? Padded.of(Dense.of(form.q())) : new Padded(n, n);
    z = supplied ? Padded.of(Dense.of(form.z())) : new Padded(n, n);
    real = new double[n];
    imaginary = new double[n];
    beta = new double[n];
  }

  SolveResult solve(
      Storage.Routines slicot, SolveJob job, Fact supplied, Uplo uplo, double[] x, int ldx) {
    Dico dico = Contracts.dico(problem.kind());
    Trans trans = Contracts.trans(problem.kind());
    int n = problem.order();
    return problem.kind().generalized()
        ? slicot.call(
            SolveResult.class,
            "sg03ad",
            dico,
            job,
            supplied,
            trans,
            uplo,
            n,
            a.data,
            a.ld,
            e.data,
            e.ld,
            q.data,
            q.ld,
            z.data,
            z.ld,
            x,
            ldx,
            real,
            imaginary,
            beta)
        : slicot.call(
            SolveResult.class,
            "sb03md",
            dico,
            job,
            supplied,
            trans,
            n,
            a.data,
            a.ld,
            q.data,
            q.ld,
            x,
            ldx,
            real,
            imaginary);
  }

  void assertContract() {
    if (fact == Fact.FACTORED) {
      List.of(a, e, q, z).forEach(Padded::assertUnchanged);
      return;
    }
    int n = problem.order();
    boolean generalized = problem.kind().generalized();
    SimpleMatrix s = a.square(n);
    SimpleMatrix t = generalized ? e.square(n) : Dense.identity(n);
    SimpleMatrix left = q.square(n);
    SimpleMatrix right = generalized ? z.square(n) : left;
    // The factories refuse what is not triangular, has a real 2x2 block, or is not orthogonal.
    SchurForm.of(Dense.matrix(s), Dense.matrix(t), Dense.matrix(left), Dense.matrix(right));
    assertThat(Dense.gap(left.mult(s).mult(right.transpose()), problem.a())).isLessThan(2e-14);
    assertThat(Dense.gap(left.mult(t).mult(right.transpose()), problem.e())).isLessThan(2e-14);
    assertEigenvalues();
  }

  /** The sums of the eigenvalues and of their squares are traces. */
  void assertEigenvalues() {
    if (problem.order() == 0) {
      return;
    }
    SimpleMatrix quotient = problem.e().solve(problem.a());
    double sum = 0;
    double squares = 0;
    for (int j = 0; j < real.length; j++) {
      double divisor = problem.kind().generalized() ? beta[j] : 1;
      sum += real[j] / divisor;
      squares += (real[j] * real[j] - imaginary[j] * imaginary[j]) / (divisor * divisor);
    }
    assertThat(sum).isCloseTo(quotient.trace(), within(1e-10));
    assertThat(squares).isCloseTo(quotient.mult(quotient).trace(), within(1e-10));
  }
}
