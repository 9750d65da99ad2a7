package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lyapunov4j.testing.Structured.shortened;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.provider.Arguments;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Kronecker;
import org.lyapunov4j.testing.Problem;

/**
 * Every routine with every combination of flags, on one engine. Each call is held to its contract,
 * and what the engines must agree on is returned.
 */
final class Contracts {
  /**
   * On both sides of a tile (16), a panel (96), and the orders at which routes and LAPACK's
   * blocking change.
   */
  private static final String ORDERS =
      System.getProperty("orders", "0,1,2,3,7,8,15,16,17,23,24,33,48,49,75,76,96,97,100,200");

  private static final double RESIDUAL = 1e-14;

  private Contracts() {}

  static Stream<Arguments> grid() {
    return Kind.all().stream()
        .flatMap(
            kind ->
                Arrays.stream(ORDERS.split(",")).map(n -> Arguments.of(kind, Integer.valueOf(n))));
  }

  static Stream<Arguments> standardGrid() {
    return grid().filter(cell -> !((Kind) cell.get()[0]).generalized());
  }

  record Solved(SimpleMatrix x, SolveResult scalars) {}

  /** One call's solution with its residual, and its figures if they are comparable. */
  record Found(SimpleMatrix x, double residual, List<OptionalDouble> figures) {}

  static List<Found> sb03odAndSg03bd(Storage.Routines slicot, Kind kind, int n) {
    Random random = new Random(n);
    Problem problem = kind.stable(random, n);
    SchurForm form = problem.equation().schurForm();
    List<Found> found = new ArrayList<>();
    for (int m : Stream.of(0, 1, Math.min(n, 4), n, n + 5).distinct().toList()) {
      SimpleMatrix b = kind.op(Dense.gaussian(random, m, n));
      for (Fact fact : Fact.values()) {
        SimpleMatrix x = kind.gram(factor(slicot, problem, fact, form, m, b));
        found.add(judged(problem, kind.gram(b).negative(), x, List.of()));
      }
    }
    return found;
  }

  static List<Found> sb03mdAndSg03ad(Storage.Routines slicot, Kind kind, int n) {
    Random random = new Random(n);
    Problem problem = kind.stable(random, n);
    SchurForm form = problem.equation().schurForm();
    SimpleMatrix known = Dense.symmetric(random, n);
    SimpleMatrix image = problem.apply(known);
    SimpleMatrix c = image.plus(image.transpose()).divide(2);
    List<Found> found = new ArrayList<>();
    for (SolveJob job : SolveJob.values()) {
      for (Fact fact : Fact.values()) {
        for (Uplo uplo : kind.generalized() ? List.of(Uplo.values()) : List.of(Uplo.UPPER)) {
          Solved solved = solve(slicot, problem, job, fact, uplo, form, c);
          // These two figures belong to the triangular equation, so they agree only for the same
          // form.
          List<OptionalDouble> figures =
              fact == Fact.FACTORED
                  ? List.of(solved.scalars().sep(), solved.scalars().ferr())
                  : List.of();
          if (job == SolveJob.SEPARATION) {
            found.add(new Found(known, 0, figures));
          } else {
            assertThat(Dense.gap(solved.x(), known)).isLessThan(1e-12);
            found.add(judged(problem, c, solved.x(), figures));
          }
        }
      }
    }
    return found;
  }

  private static Found judged(
      Problem problem, SimpleMatrix c, SimpleMatrix x, List<OptionalDouble> figures) {
    double residual = problem.residual(c, x);
    assertThat(residual).isLessThan(RESIDUAL);
    return new Found(x, residual, figures);
  }

  static List<EstimateResult> sb03qdAndSb03sd(Storage.Routines slicot, Kind kind, int n) {
    List<EstimateResult> found = new ArrayList<>();
    Random random = new Random(n);
    // FERR rests on the residual. Short fractions make that exact, and so the same on both engines.
    Problem original = kind.problem(shortened(kind.stable(random, n).a()), null);
    SimpleMatrix drawn = shortened(Dense.symmetric(random, n));
    for (Lyapun lyapun : Lyapun.values()) {
      // To give both engines the same T without supplying it, A is T itself.
      Problem problem =
          lyapun == Lyapun.ORIGINAL
              ? original
              : kind.problem(shortened(Dense.of(original.equation().schurForm().s())), null);
      SchurForm form = problem.equation().schurForm();
      // SB03SD's reduced bound leaves the signs in half of X, which can shrink it. A positive X
      // gets its true bound.
      SimpleMatrix x =
          kind.discrete() && lyapun == Lyapun.REDUCED ? shortened(drawn.elementMult(drawn)) : drawn;
      SimpleMatrix c = problem.apply(x);
      for (EstimateJob job : EstimateJob.values()) {
        for (Fact fact : Fact.values()) {
          for (Uplo uplo : Uplo.values()) {
            found.add(estimate(slicot, problem, job, fact, uplo, lyapun, form, c, x));
          }
        }
      }
      if (n > 0 && n <= 8) {
        // X is exact, so the bound is only that on the rounding of its residual.
        EstimateResult both = found.get(found.size() - 1);
        double separation = Kronecker.condition(problem, c, x).separation();
        assertThat(both.sep().orElseThrow() / separation).isBetween(0.5, 3.0);
        assertThat(both.ferr().orElseThrow()).isBetween(1e-16, 1e-12);
      }
    }
    return found;
  }

  private static SimpleMatrix factor(
      Storage.Routines slicot,
      Problem problem,
      Fact fact,
      SchurForm form,
      int m,
      SimpleMatrix given) {
    Kind kind = problem.kind();
    int n = problem.order();
    FormArguments f = new FormArguments(problem, fact, form);
    Padded b =
        (kind.transposed() ? new Padded(n, Math.max(m, n)) : new Padded(Math.max(m, n), n))
            .fill(given, (i, j) -> true);
    FactorResult result =
        kind.generalized()
            ? slicot.call(
                FactorResult.class,
                "sg03bd",
                dico(kind),
                fact,
                trans(kind),
                n,
                m,
                f.a.data,
                f.a.ld,
                f.e.data,
                f.e.ld,
                f.q.data,
                f.q.ld,
                f.z.data,
                f.z.ld,
                b.data,
                b.ld,
                f.real,
                f.imaginary,
                f.beta)
            : slicot.call(
                FactorResult.class,
                "sb03od",
                dico(kind),
                fact,
                trans(kind),
                n,
                m,
                f.a.data,
                f.a.ld,
                f.q.data,
                f.q.ld,
                b.data,
                b.ld,
                f.real,
                f.imaginary);
    f.assertContract();
    if (kind.generalized()) {
      f.assertEigenvalues();
    }
    SimpleMatrix u = b.square(n);
    assertThat(result.scale()).isEqualTo(1);
    for (int j = 0; j < n; j++) {
      assertThat(u.get(j, j)).isGreaterThanOrEqualTo(-0.0);
      assertThat(u.extractMatrix(j + 1, n, j, j + 1).normF()).isZero();
    }
    return u;
  }

  private static Solved solve(
      Storage.Routines slicot,
      Problem problem,
      SolveJob job,
      Fact fact,
      Uplo uplo,
      SchurForm form,
      SimpleMatrix c) {
    Kind kind = problem.kind();
    int n = problem.order();
    FormArguments f = new FormArguments(problem, fact, form);
    Padded x =
        job == SolveJob.SEPARATION
            ? new Padded(n, n)
            : kind.generalized() ? triangle(c, uplo) : Padded.of(c);
    SolveResult result = f.solve(slicot, job, fact, uplo, x.data, x.ld);
    f.assertContract();
    assertThat(result.scale()).isEqualTo(1);
    assertThat(result.sep().isPresent()).isEqualTo(job != SolveJob.SOLUTION && n > 0);
    assertThat(result.ferr().isPresent()).isEqualTo(job == SolveJob.BOTH);
    if (job == SolveJob.SEPARATION) {
      SolveResult onReturnedForm = f.solve(slicot, job, Fact.FACTORED, uplo, null, x.ld);
      assertAgree(result.sep(), onReturnedForm.sep(), 1e-4);
      x.assertUnchanged();
      return new Solved(c, result);
    }
    return new Solved(x.square(n), result);
  }

  private static EstimateResult estimate(
      Storage.Routines slicot,
      Problem problem,
      EstimateJob job,
      Fact fact,
      Uplo uplo,
      Lyapun lyapun,
      SchurForm form,
      SimpleMatrix rightSide,
      SimpleMatrix solution) {
    int n = problem.order();
    boolean supplied = fact == Fact.FACTORED;
    boolean reduced = lyapun == Lyapun.REDUCED;
    Padded a = supplied && reduced ? new Padded(n, n) : Padded.of(problem.a());
    Padded t = supplied ? Padded.of(Dense.of(form.s()), (i, j) -> i <= j + 1) : new Padded(n, n);
    Padded u = supplied && !reduced ? Padded.of(Dense.of(form.q())) : new Padded(n, n);
    // SCALE is 1/4, so C is four times what X solves.
    Padded c = triangle(rightSide.scale(4), uplo);
    Padded x = Padded.of(solution);
    Trans trans = trans(problem.kind());
    EstimateResult result =
        slicot.call(
            EstimateResult.class,
            problem.kind().discrete() ? "sb03sd" : "sb03qd",
            job,
            fact,
            trans,
            uplo,
            lyapun,
            n,
            0.25,
            a.data,
            a.ld,
            t.data,
            t.ld,
            u.data,
            u.ld,
            c.data,
            c.ld,
            x.data,
            x.ld);
    (supplied ? List.of(a, c, x, t, u) : reduced ? List.of(a, c, x, u) : List.of(a, c, x))
        .forEach(Padded::assertUnchanged);
    if (!supplied) {
      SimpleMatrix basis = reduced ? Dense.identity(n) : u.square(n);
      assertThat(Dense.gap(basis.mult(t.square(n)).mult(basis.transpose()), problem.a()))
          .isLessThan(2e-14);
    }
    assertThat(result.sep().isPresent()).isEqualTo(job != EstimateJob.ERROR_BOUND && n > 0);
    assertThat(result.rcond().isPresent()).isEqualTo(job != EstimateJob.ERROR_BOUND);
    assertThat(result.ferr().isPresent()).isEqualTo(job != EstimateJob.CONDITION);
    return result;
  }

  static void assertAgree(OptionalDouble ours, OptionalDouble reference, double percent) {
    assertThat(ours.orElse(0)).isCloseTo(reference.orElse(0), withinPercentage(percent));
  }

  private static Padded triangle(SimpleMatrix symmetric, Uplo uplo) {
    return Padded.of(symmetric, (i, j) -> uplo == Uplo.UPPER ? i <= j : i >= j);
  }

  static Dico dico(Kind kind) {
    return kind.discrete() ? Dico.DISCRETE : Dico.CONTINUOUS;
  }

  static Trans trans(Kind kind) {
    return kind.transposed() ? Trans.TRANSPOSE : Trans.NO_TRANSPOSE;
  }
}
