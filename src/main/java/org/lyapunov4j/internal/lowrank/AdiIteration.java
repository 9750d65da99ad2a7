package org.lyapunov4j.internal.lowrank;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.sparse.ShiftedMatrix;
import org.lyapunov4j.internal.sparse.SparsePencil;

/** The low-rank ADI iteration for both Gramians, which share each factorization. */
final class AdiIteration {
  /** The residual is the square of its factor, so this leaves one of 1e-12. */
  static final double TOLERANCE = 1e-6;

  /**
   * Each factorization serves so many steps. More would add columns faster than they gain digits.
   */
  private static final int STEPS = 2;

  /** Models that have a factor of low rank need 20 to 50. */
  private static final int MOST_FACTORIZATIONS = 300;

  /**
   * The pace is judged after so many factorizations, and again each time that their number doubles.
   */
  private static final int FIRST_REVIEW = 24;

  /** It is too slow if it would not reach the tolerance within so many. */
  private static final int PATIENCE = 150;

  /** So many gain little, while the shifts find the spectrum, and do not count for the pace. */
  private static final int SLOW_START = 12;

  /** A lightly damped Ritz value need not be near a pole, so a review tries up to so many. */
  private static final int MOST_SUSPECTS = 4;

  /** A residual that has grown this much has met an unstable pole, as a rule. */
  private static final double RUNAWAY = 1e8;

  /** Under this damping ratio, each pair of poles needs a shift of its own. */
  private static final double LIGHT_DAMPING = 0.1;

  private final ScaledSystem system;
  private final SparsePencil pencil;
  private final List<AdiFactor> factors;
  private final DoubleConsumer progress;
  private final List<Shifts.Shift> shifts = new ArrayList<>();
  private int nextReview = FIRST_REVIEW;

  AdiIteration(ScaledSystem system, DoubleConsumer progress) {
    this.system = system;
    this.pencil = system.inContinuousTime();
    this.progress = progress;
    int[] parts = uncoupledParts(pencil);
    double weight = system.given().boundary().discrete() ? Math.sqrt(2) : 1;
    Complex rest = new Complex(0, 0);
    try (ShiftedMatrix atRest = pencil.at(rest).orElseThrow(() -> unstable(rest))) {
      this.factors =
          Stream.of(false, true)
              .map(
                  transposed ->
                      new AdiFactor(
                          pencil.e(),
                          Algebra.times(weight, system.rightFactor(transposed)),
                          transposed,
                          parts,
                          atRest))
              .toList();
    }
  }

  /** For each state the first one that it is coupled to, by union and find. */
  private static int[] uncoupledParts(SparsePencil pencil) {
    int[] parents = IntStream.range(0, pencil.a().rows()).toArray();
    IntUnaryOperator root =
        state -> {
          int k = state;
          while (parents[k] != k) {
            parents[k] = parents[parents[k]];
            k = parents[k];
          }
          return k;
        };
    for (SparseBlock matrix : List.of(pencil.a(), pencil.e())) {
      int[] columns = matrix.columnIndices();
      for (int k = 0; k < columns.length; k++) {
        int one = root.applyAsInt(columns[k]);
        int other = root.applyAsInt(matrix.indices()[k]);
        parents[Math.max(one, other)] = Math.min(one, other);
      }
    }
    return IntStream.range(0, parents.length).map(root).toArray();
  }

  /** The factor of the controllability Gramian, or of the transposed equation's, so far. */
  Columns factor(boolean transposed) {
    return factors.get(transposed ? 1 : 0).columns();
  }

  /** The moduli of the shifts so far, rising. They span the rates that matter. */
  double[] rates() {
    return shifts.stream().mapToDouble(shift -> shift.z().modulus()).sorted().toArray();
  }

  /** Goes on until both factors of the residuals have shrunk this far, or throws. */
  void runTo(double tolerance) {
    Shifts choice = new Shifts(pencil);
    while (!(slower().size() <= tolerance)) {
      Shifts.Shift shift = choice.next(slower()).orElseThrow(() -> failure(""));
      try (ShiftedMatrix matrix = pencil.at(shift.z()).orElseThrow(() -> unstable(shift.z()))) {
        for (AdiFactor factor : factors) {
          for (int k = 0; k < STEPS && factor.size() > tolerance && factor.size() < RUNAWAY; k++) {
            if (factor.isFull()) {
              throw failure(
                  " A further step would give the factor over " + Checks.MAX_ENTRIES + " entries.");
            }
            factor.step(shift.z(), matrix);
          }
        }
      }
      shifts.add(shift);
      progress.accept(slower().size() * slower().size());
      review(tolerance);
    }
  }

  private AdiFactor slower() {
    return Collections.max(factors, Comparator.comparingDouble(AdiFactor::size));
  }

  /** Ends an iteration that cannot succeed, and blames a pole only once it has been confirmed. */
  private void review(double tolerance) {
    int count = shifts.size();
    double size = slower().size();
    boolean isOver = (size > tolerance && count >= MOST_FACTORIZATIONS) || !(size < RUNAWAY);
    boolean isSlow =
        count == nextReview
            && size > Math.pow(TOLERANCE, (double) (count - SLOW_START) / (PATIENCE - SLOW_START));
    nextReview *= count == nextReview ? 2 : 1;
    if (isOver || isSlow) {
      suspects().forEach(value -> NearestPole.find(pencil, value).ifPresent(this::blame));
    }
    if (isOver) {
      throw failure("");
    }
  }

  /** The newest Ritz value, and then the most lightly damped ones so far. */
  private Stream<Complex> suspects() {
    Stream<Complex> light =
        shifts.stream()
            .map(Shifts.Shift::ritzValue)
            .filter(value -> Math.abs(damping(value)) < LIGHT_DAMPING)
            .sorted(Comparator.comparingDouble(value -> Math.abs(damping(value))))
            .limit(MOST_SUSPECTS);
    return Stream.concat(Stream.of(shifts.get(shifts.size() - 1).ritzValue()), light).distinct();
  }

  private static double damping(Complex value) {
    return -value.real() / value.modulus();
  }

  private void blame(Complex pole) {
    double damping = damping(pole);
    if (damping <= NearestPole.AGREEMENT) {
      throw unstable(pole);
    }
    if (damping < LIGHT_DAMPING) {
      throw failure(
          String.format(
              Locale.ROOT,
              " The model is lightly damped, as its pole %s with the damping ratio %.2g shows. Each"
                  + " such pole needs columns of its own, so the factors have no low rank.",
              asGiven(pole),
              damping));
    }
  }

  private UnstableException unstable(Complex pole) {
    return ScaledSystem.unstable(asGiven(pole));
  }

  private Eigenvalue asGiven(Complex value) {
    Complex pole = system.pole(value);
    return new Eigenvalue(pole.real(), pole.imaginary(), 1);
  }

  private ConvergenceException failure(String cause) {
    return new ConvergenceException(
        String.format(
                Locale.ROOT,
                "The low-rank iteration does not converge: after %d factorizations, its residual is"
                    + " %.1e of the first.",
                shifts.size(),
                slower().size() * slower().size())
            + cause
            + Advice.DENSE.inJava(),
        0);
  }
}
