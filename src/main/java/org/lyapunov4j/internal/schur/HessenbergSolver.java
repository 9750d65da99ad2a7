package org.lyapunov4j.internal.schur;

import java.util.Optional;
import org.lyapunov4j.internal.calls.HessenbergCall;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Side;

/**
 * The shortcut for a Sylvester equation with one small side, which needs only the Hessenberg form
 * of the other.
 *
 * @param transposes whether the large side is the right one, so that the form is for X'
 */
record HessenbergSolver(HessenbergCall.Form form, boolean transposes) {
  /** Each further column costs a pass over the form, so later solves would be slow with more. */
  private static final int LARGEST_SMALL_SIDE = 24;

  /** A smaller ratio of the orders saves too little. */
  private static final int LEAST_RATIO = 16;

  /** Nothing if the equation has no such shape, or may be near-singular. */
  static Optional<HessenbergSolver> of(Sides<Side> sides) {
    boolean transposes = sides.right().order() > sides.left().order();
    Side large = transposes ? sides.right() : sides.left();
    Side small = transposes ? sides.left() : sides.right();
    if (small.order() > LARGEST_SMALL_SIDE
        || large.order() < LEAST_RATIO * Math.max(small.order(), 4)
        || !sides.all(side -> side.pencil().e() == null)) {
      return Optional.empty();
    }
    Block a = large.pencil().a();
    Block b = small.pencil().a();
    return new HessenbergCall(large.pencil().flags())
        .prepare(large.transposed() ? a : a.transposed(), small.transposed() ? b.transposed() : b)
        .map(form -> new HessenbergSolver(form, transposes));
  }

  /** Nothing for a right side that is left to the Schur forms. */
  Optional<Status> solve(Block c, Block x) {
    Block result = transposes ? x.transposed() : x;
    Status status = form.solve(transposes ? c.transposed() : c, result);
    if (transposes && status.isOk()) {
      x.put(0, 0, result.transposed());
    }
    return Optional.of(status).filter(Status::isOk);
  }
}
