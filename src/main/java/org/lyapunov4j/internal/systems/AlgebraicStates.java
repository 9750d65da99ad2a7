package org.lyapunov4j.internal.systems;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Rank;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.dense.Rounded;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.response.Agreement;
import org.lyapunov4j.internal.response.TransferFunction;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Deflation;
import org.lyapunov4j.internal.spectrum.SingularE;
import org.lyapunov4j.internal.spectrum.TestPoints;

/**
 * Eliminates the states of a singular E that have no dynamics. The others are a choice of the given
 * ones, so a model with zero rows and columns in E keeps its physical states.
 */
public final class AlgebraicStates {
  private AlgebraicStates() {}

  private record Candidate(Realization system, double errorRatio, boolean isAcceptable)
      implements ScalingSearch.Candidate {}

  /**
   * Elimination is the same under any scaling, but for the choice of the states that stay. So other
   * scalings serve only to make that choice again.
   */
  public static LinearSystem eliminate(LinearSystem given, SingularE singular) {
    TransferFunction whole = given.transferFunction();
    SchurCache forms = given.forms();
    Realization system = whole.system();
    // The algebraic states have the infinite poles, so the slowest poles stay.
    List<Eigenvalue> staying =
        given.poles().values().stream()
            .sorted(Comparator.comparingDouble(pole -> Complex.of(pole).modulus()))
            .limit(singular.rank().rows().length)
            .toList();
    List<Complex> points = TestPoints.of(staying, given.boundary());
    Candidate first =
        candidate(whole, points, singular.rank())
            .orElseThrow(
                () -> new SingularEquationException(explainIndex(system.pencil()), 0, null));
    Candidate best =
        ScalingSearch.best(
            first,
            forms.first(),
            forms,
            other -> candidate(whole, points, rankIn(other, system.pencil(), singular.rank())));
    return given.like(
        ScalingSearch.accepted("The system without its algebraic states", best).system());
  }

  private static Rank rankIn(SchurSolver solver, Pencil pencil, Rank known) {
    return Rank.pivoted(
        Algebra.orIdentity(solver.scaleFactors().left().scale(pencil).pencil().e(), 0),
        known.rows().length);
  }

  private static Optional<Candidate> candidate(
      TransferFunction whole, List<Complex> points, Rank rank) {
    return eliminate(whole.system(), rank)
        .map(
            result -> {
              if (!result.isFinite()) {
                return new Candidate(result, Double.POSITIVE_INFINITY, false);
              }
              Agreement check = Agreement.of(whole, points, List.of(result), 0);
              return new Candidate(result, check.errorRatio(), check.isAcceptable());
            });
  }

  /** Nothing if the algebraic equations do not determine the algebraic states. */
  private static Optional<Realization> eliminate(Realization system, Rank rank) {
    Rounded a = Rounded.of(system.pencil().a());
    Rounded b = Rounded.of(system.b());
    Rounded c = Rounded.of(system.c());
    Rounded e = Rounded.of(Algebra.orIdentity(system.pencil().e(), system.order()));
    Rounded ofRows = rank.rowWeights(e);
    Rounded ofColumns = rank.columnWeights(e);
    UnaryOperator<Rounded> constraintsOf =
        matrix -> matrix.rows(rank.otherRows()).minus(ofRows.times(matrix.rows(rank.rows())));
    Rounded constraints = constraintsOf.apply(a);
    Rounded a22 = rank.onNullSpace(constraints, ofColumns);
    if (!Rank.of(a22).isFull()) {
      return Optional.empty();
    }
    Rounded dynamics = a.rows(rank.rows());
    Rounded a12 = rank.onNullSpace(dynamics, ofColumns);
    Rounded c2 = rank.onNullSpace(c, ofColumns);
    Rounded byStates = a22.solve(constraints.columns(rank.columns()));
    Rounded byInputs = a22.solve(constraintsOf.apply(b));
    Block regular = e.part(rank.rows(), rank.columns()).value();
    return Optional.of(
        new Realization(
            new Pencil(
                dynamics.columns(rank.columns()).minus(a12.times(byStates)).value(),
                regular,
                system.pencil().discrete()),
            b.rows(rank.rows()).minus(a12.times(byInputs)).value(),
            c.columns(rank.columns()).minus(c2.times(byStates)).value(),
            Rounded.of(system.d()).minus(c2.times(byInputs)).value()));
  }

  /** The index is the length of the longest Jordan chain at infinity. */
  private static String explainIndex(Pencil pencil) {
    int index = new Deflation(pencil).remove(Deflation.INFINITE);
    return index <= Deflation.MOST_STEPS
        ? "E is singular, and the system has index "
            + Math.max(2, index)
            + ". Only the algebraic states of index 1 can be eliminated."
        : "E is singular, and the system has an index above "
            + Deflation.MOST_STEPS
            + ", or its pencil A - lambda E is singular for every lambda.";
  }
}
