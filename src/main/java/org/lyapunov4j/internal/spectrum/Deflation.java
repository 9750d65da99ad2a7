package org.lyapunov4j.internal.spectrum;

import static org.lyapunov4j.internal.dense.Algebra.columns;
import static org.lyapunov4j.internal.dense.Algebra.plus;
import static org.lyapunov4j.internal.dense.Algebra.range;
import static org.lyapunov4j.internal.dense.Algebra.rows;
import static org.lyapunov4j.internal.dense.Algebra.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Rank;
import org.lyapunov4j.internal.dense.Rounded;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * Takes a multiple eigenvalue of a known value out of a pencil, where the QR and QZ algorithms
 * would scatter it by a root of the precision. This is the staircase algorithm (Van Dooren, Linear
 * Algebra Appl. 27, 1979), with elimination in the place of rotations, so that zeros stay zeros.
 */
public final class Deflation {
  public static final Eigenvalue INFINITE = new Eigenvalue(1, 0, 0);

  /** Each step costs of the order of n^3, and takes one eigenvalue out of each Jordan block. */
  public static final int MOST_STEPS = 8;

  private final Pencil whole;
  private final List<Eigenvalue> removed = new ArrayList<>();

  // The rows of left and the columns of right take the whole to block triangular form.
  private final Block left;
  private final Block right;
  private Rounded a;
  private Rounded e;

  public Deflation(Pencil whole) {
    int n = whole.order();
    this.whole = whole;
    this.left = Block.identity(n);
    this.right = Block.identity(n);
    this.a = Rounded.of(whole.a());
    this.e = Rounded.of(Algebra.orIdentity(whole.e(), n));
  }

  /**
   * Removes infinity, zero or one.
   *
   * @return the length of its longest Jordan chain, or more than {@link #MOST_STEPS} if some of it
   *     is left, as in a pencil that is singular for every lambda
   */
  public int remove(Eigenvalue value) {
    for (int steps = 0; steps <= MOST_STEPS; steps++) {
      Rounded vanishing = value.beta() == 0 ? e : value.alphaReal() == 0 ? a : a.minus(e);
      Rank rank = Rank.of(vanishing);
      if (rank.isFull()) {
        return steps;
      }
      if (steps < MOST_STEPS && !step(value, rank, rank.columnWeights(vanishing))) {
        break;
      }
    }
    return MOST_STEPS + 1;
  }

  /** Makes the null vectors the leading columns, and their images unit vectors. */
  private boolean step(Eigenvalue value, Rank rank, Rounded weights) {
    Rounded images = rank.onNullSpace(value.beta() == 0 ? a : e, weights);
    int order = images.value().rows();
    // Without an E the step must be a similarity.
    int[] pivots = whole.e() == null ? rank.otherColumns() : pivotRows(images);
    int[] rest = Algebra.others(pivots, order);
    Rounded pivot = images.rows(pivots);
    if (!Rank.of(pivot).isFull()) {
      return false;
    }
    Rounded multipliers = pivot.transposed().solve(images.rows(rest).transposed()).transposed();
    int done = removed.size();
    Block oldLeft = rows(left, range(done, done + order));
    Block oldRight = columns(right, range(done, done + order));
    Block kept = columns(oldRight, rank.columns());
    left.put(done, 0, Algebra.divide(pivot.value(), rows(oldLeft, pivots)))
        .put(
            done + pivots.length,
            0,
            plus(rows(oldLeft, rest), -1, times(multipliers.value(), rows(oldLeft, pivots))));
    right
        .put(
            0, done, plus(columns(oldRight, rank.otherColumns()), -1, times(kept, weights.value())))
        .put(0, done + pivots.length, kept);
    a = a.part(rest, rank.columns()).minus(multipliers.times(a.part(pivots, rank.columns())));
    e = e.part(rest, rank.columns()).minus(multipliers.times(e.part(pivots, rank.columns())));
    removed.addAll(Collections.nCopies(pivots.length, value));
    return true;
  }

  /**
   * Large multipliers are those that are large against the equations that they are added to. If
   * that hides the rows which make the pivot regular, all rows count alike.
   */
  private int[] pivotRows(Rounded images) {
    Block terms = plus(a.size(), 1, e.size());
    Block weighed = withEvenColumns(dividedByRowsOf(images.value(), terms));
    int[] rows = Rank.independentRows(weighed);
    return Rank.of(images.rows(rows)).isFull()
        ? rows
        : Rank.independentRows(withEvenColumns(dividedByRowsOf(weighed, weighed)));
  }

  private static Block withEvenColumns(Block matrix) {
    return dividedByRowsOf(matrix.transposed(), matrix.transposed()).transposed();
  }

  /** Each row over the largest entry of the same row of another matrix. */
  private static Block dividedByRowsOf(Block matrix, Block other) {
    Block turned = other.transposed();
    double[] sizes = new double[matrix.rows()];
    Arrays.setAll(sizes, turned::largestInColumn);
    return Algebra.of(
        matrix.rows(), matrix.columns(), (i, j) -> sizes[i] > 0 ? matrix.get(i, j) / sizes[i] : 0);
  }

  /** What has been removed, in its order in {@link #form}. */
  List<Eigenvalue> removed() {
    return removed;
  }

  /** The pencil of the other eigenvalues. */
  Pencil rest() {
    return new Pencil(a.value(), whole.e() == null ? null : e.value(), whole.discrete());
  }

  /** A triangular form of the whole, from one of the rest. */
  SchurFactors form(SchurFactors ofRest) {
    int n = whole.order();
    int done = removed.size();
    int[] all = range(0, n);
    int[] rest = range(done, n);
    Block l =
        Algebra.part(left, all, all)
            .put(done, 0, times(ofRest.leftBasis().transposed(), rows(left, rest)));
    Block r =
        Algebra.part(right, all, all)
            .put(0, done, times(columns(right, rest), ofRest.rightBasis()));
    Block top = rows(l, range(0, done));
    return SchurFactors.of(
            null,
            null,
            triangle(times(top, whole.a(), r), false).put(done, done, ofRest.s()),
            withRest(top, r, ofRest.t()),
            l.transposed(),
            r)
        .trusted(() -> Stream.concat(removed.stream(), ofRest.eigenvalues().stream()).toList());
  }

  private @Nullable Block withRest(Block top, Block r, @Nullable Block t) {
    int done = removed.size();
    return t == null ? null : triangle(times(top, whole.e(), r), true).put(done, done, t);
  }

  /** The rows of the removed eigenvalues, with what is known of them put in exactly. */
  private Block triangle(Block top, boolean ofE) {
    return Algebra.of(
        whole.order(),
        whole.order(),
        (i, j) -> {
          if (i >= removed.size() || j < i) {
            return 0;
          }
          return j > i ? top.get(i, j) : ofE ? removed.get(i).beta() : removed.get(i).alphaReal();
        });
  }
}
