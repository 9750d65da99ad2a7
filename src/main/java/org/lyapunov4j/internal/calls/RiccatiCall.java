package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** One call on a Riccati equation, whose matrices have been checked. */
public final class RiccatiCall extends Call {
  private final Plant plant;
  private final int n;
  private final int m;

  // The addresses of the plant.
  private long a;
  private long b;
  private long q;
  private long r;
  private long e;
  private long s;

  /** The matrices. A null E is the identity, and a null S is zero. */
  public record Plant(Block a, Block b, Block q, Block r, @Nullable Block e, @Nullable Block s) {}

  /** X, its gain, and {@code (R + B'XB) \ B'X} if that update is wanted. */
  public record Results(Block x, Block gain, @Nullable Block update) {}

  /** A mode that keeps an equation from having a stabilizing solution. */
  public record Obstacle(Reason reason, Eigenvalue mode) {}

  /** How a solve has ended, and why there is no solution if that has been shown. */
  public record Outcome(Status status, Optional<Obstacle> obstacle) {}

  /** The flags give the time domain, and any figures that are wanted. */
  public RiccatiCall(Flags flags, Plant plant) {
    super(new Status(flags));
    this.plant = plant;
    this.n = plant.b.rows();
    this.m = plant.b.columns();
  }

  /** Fills in the results, on the default engine. */
  public Outcome solve(Results results) {
    Block mode = Block.zeros(2, 1);
    run(
        () -> {
          long x = out(results.x);
          long gain = out(results.gain);
          return Bindings.lyapunov4j_riccati_solve(
              flags, n, m, a, b, q, r, e, s, x, gain, out(results.update), figures(mode), report);
        });
    boolean unreachable = status.code == Bindings.STATUS_UNREACHABLE;
    Reason reason = unreachable ? Reason.UNREACHABLE_MODE : Reason.MODE_ON_BOUNDARY;
    Obstacle found = new Obstacle(reason, new Eigenvalue(mode.get(0, 0), mode.get(1, 0), 1));
    boolean isShown = unreachable || status.code == Bindings.STATUS_MARGINAL;
    return new Outcome(status, isShown ? Optional.of(found) : Optional.empty());
  }

  /** Fills in the gains of a given X, and finds the figures that are wanted. */
  public Status judge(Block x, Block gain, @Nullable Block update) {
    return run(
        () ->
            Bindings.lyapunov4j_riccati_judge(
                flags, n, m, a, b, q, r, e, s, in(x), out(gain), out(update), report));
  }

  /**
   * The closed loop of the exact solution in two bases, where rounding may hardly move its poles.
   * It solves the equation again, to more digits, and is empty if that fails.
   */
  public List<Block> closedLoops() {
    Block both = Block.zeros(n, 2 * n);
    run(() -> Bindings.lyapunov4j_riccati_closed_loop(flags, n, m, a, b, q, r, e, s, inOut(both)));
    return IntStream.range(0, status.isOk() ? 2 : 0)
        .mapToObj(k -> new Block(Arrays.copyOfRange(both.data(), k * n * n, (k + 1) * n * n), n, n))
        .toList();
  }

  /** SB02OD, or with an E SG02AD. Returns its INFO. */
  public int solveByReference(Block x) {
    IntSupplier binding =
        () ->
            Bindings.lyapunov4j_reference_riccati(flags, n, m, a, b, q, r, e, s, inOut(x), report);
    return ReferenceLibrary.alone((long) n + m, () -> run(binding)).info();
  }

  /** Throws for any status that says nothing of the equation. */
  @Override
  Status run(IntSupplier binding) {
    return switch (n == 0 ? status.code : super.run(binding).code) {
      case Bindings.STATUS_NO_MEMORY, Bindings.STATUS_NO_ROUTINE, Bindings.STATUS_OVERFLOW ->
          throw Failures.of(status.code, "The solution");
      default -> status;
    };
  }

  @Override
  void stage() {
    a = in(plant.a);
    b = in(plant.b);
    q = in(plant.q);
    r = in(plant.r);
    e = in(plant.e);
    s = in(plant.s);
  }
}
