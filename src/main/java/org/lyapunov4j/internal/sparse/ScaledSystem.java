package org.lyapunov4j.internal.sparse;

import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.data.Advice;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;

/**
 * A sparse system that has been equilibrated, and ordered so that its factors stay sparse. Neither
 * step rounds, so a check against it is one against the given matrices.
 */
public final class ScaledSystem {
  /** Eigen counts the entries of L and U in an int, and needs room to let them grow. */
  private static final double MOST_FILL = 1e9;

  private final SparseSystem given;
  private final SparseScaling scaling;
  private final SparseCall.Ordering ordering;
  private final int[] states;
  private final int[] places;
  private final SparsePencil pencil;
  private final Lazy<SparsePencil> continuous = new Lazy<>(this::toContinuousTime);
  private final Lazy<Boolean> provedStable = new Lazy<>(this::proveStable);
  private final Block b;
  private final Block outputs;

  /** Refuses a pattern whose factors would be too large. */
  public ScaledSystem(SparseSystem given) {
    this(given, orderOf(given), SparseScaling.of(given));
  }

  private ScaledSystem(SparseSystem given, SparseCall.Ordering ordering, SparseScaling scaling) {
    this.ordering = ordering;
    this.given = given;
    this.scaling = scaling;
    this.states = ordering.states();
    this.places = new int[states.length];
    IntStream.range(0, states.length).forEach(k -> places[states[k]] = k);
    this.pencil =
        new SparsePencil(
            scaling.scale(given.a()).permuted(places),
            scaling.scale(given.eOrIdentity()).permuted(places),
            ordering);
    this.b = scaled(given.b(), scaling.rows());
    this.outputs = scaled(given.c().transposed(), scaling.columns());
  }

  private static SparseCall.Ordering orderOf(SparseSystem given) {
    SparseCall.Ordering ordering = given.ordering();
    if (ordering.entries() > MOST_FILL) {
      throw new InvalidInputException(
          "A", 0, "has a pattern whose triangular factors would each have over a billion entries");
    }
    return ordering;
  }

  /**
   * In units in which each state is as controllable as it is observable. A and E alone leave the
   * units of a cascade open, and only the ports tell which couplings are weak.
   *
   * @param p the size of each row of the controllability factor
   * @param q the same for the observability factor
   */
  public ScaledSystem balanced(Block p, Block q) {
    SparseBlock e = pencil.e().map((i, j, value) -> Math.abs(value));
    Block ofStates = e.times(q, true);
    double root =
        Math.sqrt(Vectors.largest(Vectors.of(p.rows(), k -> p.get(k, 0) * ofStates.get(k, 0))));
    PowersOfTwo columns = balancing(p, ofStates, root);
    PowersOfTwo rows =
        given.e() == null ? columns.negated() : balancing(q, e.times(p, false), root);
    return new ScaledSystem(
        given,
        ordering,
        new SparseScaling(scaling.rows().plus(rows), scaling.columns().plus(columns)));
  }

  /** The powers that make two sizes meet. One whose partner is zero is taken to the root. */
  private PowersOfTwo balancing(Block own, Block dual, double root) {
    return PowersOfTwo.of(
        states.length,
        k -> {
          double one = own.get(places[k], 0);
          double other = dual.get(places[k], 0);
          int down = one > 0 ? Math.getExponent(one) - Math.getExponent(root) : 0;
          int up = other > 0 ? Math.getExponent(root) - Math.getExponent(other) : 0;
          return root == 0 ? 0 : (down + up) / (one > 0 && other > 0 ? 2 : 1);
        });
  }

  private Block scaled(Block block, PowersOfTwo powers) {
    return Algebra.of(
        block.rows(),
        block.columns(),
        (i, j) -> Math.scalb(block.get(states[i], j), powers.get(states[i])));
  }

  /** The system as it was given. */
  public SparseSystem given() {
    return given;
  }

  /** A and E. */
  public SparsePencil pencil() {
    return pencil;
  }

  /** B, or for the transposed equation C'. */
  public Block rightFactor(boolean transposed) {
    return transposed ? outputs : b;
  }

  /**
   * In discrete time it is {@code (A - E, A + E)}, which has the same Gramians but for a factor 2.
   */
  public SparsePencil inContinuousTime() {
    return continuous.get();
  }

  private SparsePencil toContinuousTime() {
    return given.boundary().discrete()
        ? new SparsePencil(
            pencil.a().plus(-1, pencil.e(), 0, 0), pencil.a().plus(1, pencil.e(), 0, 0), ordering)
        : pencil;
  }

  /** The pole that an eigenvalue of that pencil stands for. */
  public Complex pole(Complex s) {
    double square = Math.pow(1 - s.real(), 2) + s.imaginary() * s.imaginary();
    return given.boundary().discrete()
        ? new Complex((1 - s.modulus() * s.modulus()) / square, 2 * s.imaginary() / square)
        : s;
  }

  /** Whether an energy shows that all poles are stable, and not only those that B or C touch. */
  public boolean isProvedStable() {
    return provedStable.get();
  }

  /** The proof depends on the units, so the given ones get their turn too. */
  private boolean proveStable() {
    boolean isScaled = scaling.rows().spread() + scaling.columns().spread() > 0;
    return inContinuousTime().isDissipative()
        || (isScaled
            && !given.boundary().discrete()
            && new SparsePencil(
                    given.a().permuted(places), given.eOrIdentity().permuted(places), ordering)
                .isDissipative());
  }

  /** Throws if E is singular, or if a pole lies at rest or at the Nyquist frequency. */
  public void requireRegular() {
    if (!isProvedStable()) {
      if (pencil.hasSingularE()) {
        throw new SingularEquationException(
            "E is singular to working precision, so a pole is infinite. Low-rank factors need a"
                + " regular E."
                + Advice.DENSE.inJava(),
            0,
            null);
      }
      for (double point : given.boundary().discrete() ? new double[] {1, -1} : new double[] {0}) {
        try (ShiftedMatrix matrix = pencil.at(new Complex(point, 0)).orElse(null)) {
          if (matrix == null || matrix.isSingular()) {
            throw unstable(new Eigenvalue(point, 0, 1));
          }
        }
      }
    }
  }

  /** The refusal for a pole that has been confirmed. */
  public static UnstableException unstable(Eigenvalue pole) {
    return new UnstableException(
        "The system has no Gramians, since its pole "
            + pole
            + " is not stable to within rounding."
            + Advice.DENSE.inJava(),
        0,
        pole);
  }

  /** Columns of states, or for the transposed equation of equations, as the user counts them. */
  public Block asGiven(Block block, boolean transposed) {
    Block ordered = Block.zeros(block.rows(), block.columns());
    for (int j = 0; j < block.columns(); j++) {
      for (int i = 0; i < states.length; i++) {
        ordered.data()[states[i] + j * states.length] = block.get(i, j);
      }
    }
    PowersOfTwo.scaleInPlace(
        transposed ? scaling.rows() : scaling.columns(),
        ordered,
        PowersOfTwo.all(block.columns(), 0));
    return ordered;
  }
}
