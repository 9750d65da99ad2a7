package org.lyapunov4j.internal.calls;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  /** Fills in the results, on the default engine. */
  public Outcome solve(Results results) {
    Block mode = Block.zeros(2, 1);
    Status status = solve(results, mode);
    Eigenvalue value = new Eigenvalue(mode.get(0, 0), mode.get(1, 0), 1);
    return new Outcome(
        status,
        switch (status.code) {
          case Bindings.STATUS_UNREACHABLE ->
              Optional.of(new Obstacle(Reason.UNREACHABLE_MODE, value));
          case Bindings.STATUS_MARGINAL ->
              Optional.of(new Obstacle(Reason.MODE_ON_BOUNDARY, value));
          default -> Optional.empty();
        });
  }

  private Status solve(Results results, Block mode) {
    return run(
        (staging, at, report) -> {
          long[] out = spaceFor(staging, results);
          long parts = staging.copyOf(mode);
          int status =
              Bindings.lyapunov4j_riccati_solve(
                  flags.bits,
                  n(),
                  m(),
                  at[0],
                  at[1],
                  at[2],
                  at[3],
                  at[4],
                  at[5],
                  out[0],
                  out[1],
                  out[2],
                  parts,
                  report);
          staging.copyBack(parts, mode);
          return collect(status, staging, out, results);
        });
  }

  /** Fills in the gains of the results' X, and finds the figures that are wanted. */
  public Status judge(Flags wanted, Results results) {
    return run(
        (staging, at, report) -> {
          long[] out = spaceFor(staging, results);
          staging.copyTo(out[0], results.x);
          int status =
              Bindings.lyapunov4j_riccati_judge(
                  flags.with(wanted).bits,
                  n(),
                  m(),
                  at[0],
                  at[1],
                  at[2],
                  at[3],
                  at[4],
                  at[5],
                  out[0],
                  out[1],
                  out[2],
                  report);
          // Other threads may be reading X.
          out[0] = 0;
          return collect(status, staging, out, results);
        });
  }

  /**
   * The closed loop of the exact solution in two bases, where rounding may hardly move its poles.
   * It solves the equation again, to more digits, and is empty if that fails.
   */
  public List<Block> closedLoops() {
    Block loop = Block.zeros(n(), 2 * n());
    Status status =
        run(
            (staging, at, report) -> {
              long result = staging.copyOf(loop);
              int code =
                  Bindings.lyapunov4j_riccati_closed_loop(
                      flags.bits, n(), m(), at[0], at[1], at[2], at[3], at[4], at[5], result);
              staging.copyBack(result, loop);
              return code;
            });
    int square = n() * n();
    return IntStream.range(0, status.isOk() ? 2 : 0)
        .mapToObj(k -> Arrays.copyOfRange(loop.data(), k * square, (k + 1) * square))
        .map(entries -> new Block(entries, n(), n()))
        .toList();
  }

  /** SB02OD, or with an E SG02AD. Returns its INFO. */
  public int solveByReference(Block x) {
    return byReference(
        x,
        (staging, at, report, result) ->
            Bindings.lyapunov4j_reference_riccati(
                flags.bits, n(), m(), at[0], at[1], at[2], at[3], at[4], at[5], result, report));
  }

  /** SB02MD, the yardstick of the benchmark, for {@code G = B (R \ B')}. Returns its INFO. */
  public int solveByHamiltonian(Block g, Block x) {
    return byReference(
        x,
        (staging, at, report, result) -> {
          staging.copyTo(result, q);
          return Bindings.lyapunov4j_reference_hamiltonian(
              flags.bits, n(), at[0], staging.copyOf(g), result, report);
        });
  }

  private interface Body {
    /** {@code at} has the addresses of A, B, Q, R, E and S. Returns the status. */
    int run(Staging staging, long[] at, long report);
  }

  private interface ReferenceBody {
    int run(Staging staging, long[] at, long report, long result);
  }

  private int byReference(Block x, ReferenceBody body) {
    Status[] status = new Status[1];
    ReferenceLibrary.alone(
        (long) n() + m(),
        () ->
            status[0] =
                run(
                    (staging, at, report) -> {
                      long result = staging.copyOf(x);
                      int code = body.run(staging, at, report, result);
                      staging.copyBack(result, x);
                      return code;
                    }));
    return status[0].detail();
  }

  /** Throws for any status that says nothing of the equation. */
  private Status run(Body body) {
    Status status = new Status(flags, 0);
    if (n() == 0) {
      return status;
    }
    NativeCall.admitted(
        staging -> {
          long[] at = {
            staging.copyOf(a),
            staging.copyOf(b),
            staging.copyOf(q),
            staging.copyOf(r),
            staging.copyOf(e),
            staging.copyOf(s)
          };
          long report = staging.copyOf(status.report);
          status.code = body.run(staging, at, report);
          staging.copyBack(report, status.report);
        });
    if (status.code == Bindings.STATUS_NO_MEMORY
        || status.code == Bindings.STATUS_NO_ROUTINE
        || status.code == Bindings.STATUS_OVERFLOW) {
      throw Failures.of(status.code, "The solution");
    }
    return status;
  }

  private static long[] spaceFor(Staging staging, Results results) {
    return new long[] {
      staging.spaceFor(results.x), staging.spaceFor(results.gain), staging.spaceFor(results.update)
    };
  }

  private static int collect(int status, Staging staging, long[] out, Results results) {
    if (status == Bindings.STATUS_OK) {
      staging.copyBack(out[0], out[0] == 0 ? null : results.x);
      staging.copyBack(out[1], results.gain);
      staging.copyBack(out[2], results.update);
    }
    return status;
  }

  private int n() {
    return b.rows();
  }

  private int m() {
    return b.columns();
  }
}
