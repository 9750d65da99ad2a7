package org.lyapunov4j.bench;

import java.util.Random;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Riccati;
import org.lyapunov4j.internal.calls.Flag;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.RiccatiCall;
import org.lyapunov4j.internal.data.Block;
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
    RiccatiCall call =
        new RiccatiCall(
            Flags.NONE.with(Flag.DISCRETE, problem.discrete()),
            block(problem.a()),
            block(problem.b()),
            block(problem.q()),
            block(problem.r()),
            spec.has("E") ? block(problem.e()) : null,
            null);
    Block g = block(problem.b().mult(problem.r().solve(problem.b().transpose())));
    return () -> {
      Block x = Block.zeros(n, n);
      int info = spec.has("E") ? call.solveByReference(x) : call.solveByHamiltonian(g, x);
      if (info != 0) {
        throw new IllegalStateException("The yardstick of " + spec + " returned INFO = " + info);
      }
      return x;
    };
  }

  private static Block block(SimpleMatrix matrix) {
    return new Block(Dense.columns(matrix), matrix.getNumRows(), matrix.getNumCols());
  }
}
