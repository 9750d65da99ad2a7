package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.NoStabilizingSolutionException.Reason;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;

/** Makes the calls on a Riccati equation, whose matrices have been checked. */
public record RiccatiCall(
    Flags flags, Block a, Block b, Block q, Block r, @Nullable Block e, @Nullable Block s) {
  /**
   * X and what belongs to it.
   *
   * @param update {@code (R + B'XB) \ B'X}, or null if it is not wanted
   */
  public record Results(Block x, Block gain, @Nullable Block update) {}

  /** A mode that keeps an equation from having a stabilizing solution. */
  public record Obstacle(Reason reason, Eigenvalue mode) {}

  /** Zeros in the shapes of the results. */
  public Results newResults(boolean wantsUpdate) {
    return new Results(
        Block.zeros(n(), n()), Block.zeros(m(), n()), wantsUpdate ? Block.zeros(m(), n()) : null);
  }

  /**
   * How a solve has ended.
   *
   * @param obstacle why there is no solution, if that has been shown
   */
  public record Outcome(Status status, Optional<Obstacle> obstacle) {}

  /** The addresses that every call has. */
  private record Plant(long a, long b, long q, long r, long e, long s, long report) {}

  /** Fills in the results, on the default engine. */
  public Outcome solve(Results results) {
    Block mode = Block.zeros(2, 1);
    Status status =
        run(
            (arguments, at) ->
                Bindings.lyapunov4j_riccati_solve(
                    flags.bits,
                    n(),
                    m(),
                    at.a,
                    at.b,
                    at.q,
                    at.r,
                    at.e,
                    at.s,
                    arguments.out(results.x),
                    arguments.out(results.gain),
                    arguments.out(results.update),
                    arguments.figures(mode),
                    at.report));
    Reason reason =
        status.code == Bindings.STATUS_UNREACHABLE
            ? Reason.UNREACHABLE_MODE
            : status.code == Bindings.STATUS_MARGINAL ? Reason.MODE_ON_BOUNDARY : null;
    Eigenvalue value = new Eigenvalue(mode.get(0, 0), mode.get(1, 0), 1);
    return new Outcome(
        status, Optional.ofNullable(reason).map(shown -> new Obstacle(shown, value)));
  }

  /** Fills in the gains of the results' X, and finds the figures that are wanted. */
  public Status judge(Flags wanted, Results results) {
    return run(
        (arguments, at) ->
            Bindings.lyapunov4j_riccati_judge(
                flags.with(wanted).bits,
                n(),
                m(),
                at.a,
                at.b,
                at.q,
                at.r,
                at.e,
                at.s,
                arguments.in(results.x),
                arguments.out(results.gain),
                arguments.out(results.update),
                at.report));
  }

  /**
   * The closed loop of the exact solution in two bases, where rounding may hardly move its poles.
   * It solves the equation again, to more digits, and is empty if that fails.
   */
  public List<Block> closedLoops() {
    Block loop = Block.zeros(n(), 2 * n());
    Status status =
        run(
            (arguments, at) ->
                Bindings.lyapunov4j_riccati_closed_loop(
                    flags.bits,
                    n(),
                    m(),
                    at.a,
                    at.b,
                    at.q,
                    at.r,
                    at.e,
                    at.s,
                    arguments.inOut(loop, loop)));
    int square = n() * n();
    return IntStream.range(0, status.isOk() ? 2 : 0)
        .mapToObj(k -> Arrays.copyOfRange(loop.data(), k * square, (k + 1) * square))
        .map(entries -> new Block(entries, n(), n()))
        .toList();
  }

  /** SB02OD, or with an E SG02AD. Returns its INFO. */
  public int solveByReference(Block x) {
    return ReferenceLibrary.alone(
            (long) n() + m(),
            () ->
                run(
                    (arguments, at) ->
                        Bindings.lyapunov4j_reference_riccati(
                            flags.bits,
                            n(),
                            m(),
                            at.a,
                            at.b,
                            at.q,
                            at.r,
                            at.e,
                            at.s,
                            arguments.inOut(x, x),
                            at.report)))
        .info();
  }

  /** Throws for any status that says nothing of the equation. */
  private Status run(ToIntBiFunction<Arguments, Plant> binding) {
    Status status = new Status(flags);
    if (n() > 0) {
      Arguments.call(status, arguments -> binding.applyAsInt(arguments, stage(arguments)));
    }
    return switch (status.code) {
      case Bindings.STATUS_NO_MEMORY, Bindings.STATUS_NO_ROUTINE, Bindings.STATUS_OVERFLOW ->
          throw Failures.of(status.code, "The solution");
      default -> status;
    };
  }

  private Plant stage(Arguments arguments) {
    return new Plant(
        arguments.in(a),
        arguments.in(b),
        arguments.in(q),
        arguments.in(r),
        arguments.in(e),
        arguments.in(s),
        arguments.report());
  }

  private int n() {
    return b.rows();
  }

  private int m() {
    return b.columns();
  }
}
