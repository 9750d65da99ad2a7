package org.lyapunov4j.bench;

import static org.lyapunov4j.testing.Dense.block;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Engine;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.loading.ReferenceLibrary;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Regulated;

/**
 * Random equations with an input for every ten states. The yardstick of {@code Riccati:N:10} is the
 * reference engine, that of {@code Riccati:E:200} the bare SG02AD, and that of {@code
 * Riccati:SB02MD:200} the bare SB02MD, which is given its G.
 */
final class RiccatiWorkload {
  private RiccatiWorkload() {}

  static Supplier<Object> of(Case spec, Engine engine) {
    Random random = new Random(1);
    int n = spec.n();
    Regulated plain = Regulated.random(random, spec.has("discrete"), n, Math.max(1, n / 10));
    Regulated problem = spec.has("E") ? plain.withRandomE(random) : plain;
    if (engine == Engine.FAST || spec.has("N")) {
      Riccati equation = problem.equation().using(engine);
      return equation::solve;
    }
    if (!spec.has("E")) {
      return sb02md(spec, problem);
    }
    Flags flags = Flags.NONE.with(Flag.DISCRETE, problem.discrete());
    var plant =
        new RiccatiCall.Plant(
            block(problem.a()),
            block(problem.b()),
            block(problem.q()),
            block(problem.r()),
            block(problem.e()),
            null);
    return () ->
        requireSuccess(spec, new RiccatiCall(flags, plant).solveByReference(Block.zeros(n, n)));
  }

  /** The library has no use for this routine, so it is called here. */
  private static Supplier<Object> sb02md(Case spec, Regulated problem) {
    Function routine =
        Function.getFunction(NativeRuntime.referenceLibrary().orElseThrow(), "sb02md_");
    int n = spec.n();
    int[] order = {n};
    int[] height = {2 * n};
    int[] length = {512 * n + 1024};
    SimpleMatrix g = problem.b().mult(problem.r().solve(problem.b().transpose()));
    List<double[]> given = Stream.of(problem.a(), g, problem.q()).map(Dense::columns).toList();
    // The symplectic matrix that it forms directly has the reciprocals of the poles.
    String time = problem.discrete() ? "D" : "C";
    String sort = problem.discrete() ? "U" : "S";
    List<Memory> arrays =
        Stream.generate(() -> new Memory(8L * (4 * n * n + length[0]))).limit(10).toList();
    Supplier<Integer> call =
        () -> {
          IntStream.range(0, 3).forEach(k -> arrays.get(k).write(0, given.get(k), 0, n * n));
          Iterator<Memory> next = arrays.iterator();
          int[] info = {0};
          routine.invokeVoid(
              new Object[] {
                time,
                "D",
                "U",
                "N",
                sort,
                order,
                next.next(),
                order,
                next.next(),
                order,
                next.next(),
                order,
                new double[1],
                next.next(),
                next.next(),
                next.next(),
                height,
                next.next(),
                height,
                next.next(),
                next.next(),
                length,
                next.next(),
                info,
                1L,
                1L,
                1L,
                1L,
                1L
              });
          return info[0];
        };
    return () -> requireSuccess(spec, ReferenceLibrary.alone(n, call));
  }

  private static Object requireSuccess(Case spec, int info) {
    if (info != 0) {
      throw new IllegalStateException("The yardstick of " + spec + " returned INFO = " + info);
    }
    return info;
  }
}
