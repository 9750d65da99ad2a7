package org.lyapunov4j.internal.equation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.PencilCall;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SylvesterCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/**
 * A posed equation, whose matrices have been checked. Every stage takes one. With (A, E) on the
 * left of X and (B, F) on its right, it is
 *
 * <pre>
 * continuous:  op(A)' X op(F) + op(E)' X op(B) = C
 * discrete:    op(A)' X op(B) - op(E)' X op(F) = C
 * </pre>
 *
 * @param rightSide C, or for a factor B
 */
public record Equation(Sides<Side> sides, Block rightSide, Kind kind) {
  /** What the unknown is. */
  public enum Kind {
    /** The symmetric X of a Lyapunov equation, whose two sides are one. */
    LYAPUNOV,
    /** The Cholesky factor of that X. */
    FACTOR,
    /** An X of any shape. */
    SYLVESTER
  }

  /** A Lyapunov equation, for X or for its factor. */
  public Equation(Pencil pencil, boolean transposed, Block rightSide, boolean factored) {
    this(
        Sides.both(new Side(pencil, transposed)),
        rightSide,
        factored ? Kind.FACTOR : Kind.LYAPUNOV);
  }

  /** Whether the unknown is a Cholesky factor. */
  public boolean factored() {
    return kind == Kind.FACTOR;
  }

  /** Whether X may have any shape. */
  public boolean isSylvester() {
    return kind == Kind.SYLVESTER;
  }

  /** The left pencil, which in a Lyapunov equation is the only one. */
  public Pencil pencil() {
    return sides.left().pencil();
  }

  /** Whether the left pencil is transposed. */
  public boolean transposed() {
    return sides.left().transposed();
  }

  /** The flags of a native call for a Lyapunov equation. */
  public Flags flags() {
    return sides.left().flags().with(Flag.FACTORS, factored());
  }

  /** Whether X has no entries. */
  public boolean isEmpty() {
    return !sides.all(side -> side.order() > 0);
  }

  /** Zeros in the shape of the unknown. */
  public Block newUnknown() {
    return Block.zeros(sides.left().order(), sides.right().order());
  }

  /** The equation for X with the same left side. */
  public Equation withRightSide(Block c) {
    return new Equation(sides, c, factored() ? Kind.LYAPUNOV : kind);
  }

  /** The same equation for X, with a factored right side multiplied out. */
  public Equation forSolution() {
    if (!factored()) {
      return this;
    }
    Block b = transposed() ? rightSide : rightSide.transposed();
    Block c = new DenseCall().multiply(b, b.transposed());
    Arrays.setAll(c.data(), k -> -c.data()[k]);
    return withRightSide(c);
  }

  /** The routine whose INFO a failure carries. */
  public Routine routine() {
    if (isSylvester()) {
      return pencil().discrete() ? Routine.SB04QD : Routine.SB04MD;
    }
    if (pencil().e() == null) {
      return factored() ? Routine.SB03OD : Routine.SB03MD;
    }
    return factored() ? Routine.SG03BD : Routine.SG03AD;
  }

  /** X, given the unknown. */
  public Block solution(Block unknown) {
    return factored() ? new DenseCall(flags()).square(unknown) : unknown;
  }

  /** The relative residual. */
  public double residual(Block unknown) {
    if (isEmpty()) {
      return 0;
    }
    return isSylvester()
        ? withoutForms(Flags.NONE).residual(rightSide, unknown)
        : new PencilCall(flags(), pencil().a(), pencil().e()).relativeResidual(rightSide, unknown);
  }

  /** The residual of {@code X + change}, summed in so many doubles. */
  public PencilCall.Multiple extendedResidual(int words, Block unknown, @Nullable Block change) {
    if (isEmpty()) {
      return new PencilCall.Multiple(newUnknown(), 0);
    }
    Flags length = Flags.NONE.with(Flag.THREE_WORDS, words == 3).with(Flag.ONE_WORD, words == 1);
    return isSylvester()
        ? withoutForms(length).extendedResidual(rightSide, unknown, change)
        : new PencilCall(flags().with(length), pencil().a(), pencil().e())
            .extendedResidual(rightSide, unknown, change);
  }

  private SylvesterCall withoutForms(Flags more) {
    return new SylvesterCall(sides.map(side -> side.inCall(more, null)));
  }
}
