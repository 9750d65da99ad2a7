package org.lyapunov4j.bench;

import static org.lyapunov4j.testing.Dense.block;
import static org.lyapunov4j.testing.Dense.matrix;

import java.util.Random;
import java.util.function.Supplier;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.ReferenceCall;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.testing.Dense;

/**
 * The cases {@code Sylvester:N:200}, {@code Sylvester:N,m=10:2000} and {@code
 * sylvester:triangular:2000}.
 */
final class SylvesterWorkload {
  private SylvesterWorkload() {}

  static Supplier<Object> of(Case spec, Engine engine) {
    int m =
        spec.options().stream()
            .filter(option -> option.matches("m=\\d+"))
            .mapToInt(option -> Integer.parseInt(option.substring(2)))
            .findFirst()
            .orElse(spec.n());
    Random random = new Random(1);
    boolean discrete = spec.has("discrete");
    Matrix a = matrix(Workload.stable(Dense.disc(random, spec.n()), discrete));
    Matrix b = matrix(Workload.stable(Dense.disc(random, m), discrete));
    Matrix c = matrix(Dense.gaussian(random, spec.n(), m));
    if (spec.has("triangular")) {
      return NativeKernels.triangularSylvester(
          Lyapunov.continuous(a).schurForm().s(), Lyapunov.continuous(b).schurForm().s(), c);
    }
    if (engine == Engine.FAST) {
      return () -> (discrete ? Sylvester.discrete(a, b) : Sylvester.continuous(a, b)).solve(c);
    }
    // The bare routine. The equation API would add the default engine's test for singularity.
    Flags flags = Flags.NONE.with(Flag.DISCRETE, discrete);
    Block left = block(a);
    Block right = block(b);
    Block given = block(c);
    return () ->
        new ReferenceCall(flags, left, right)
            .solveSylvester(given, Block.zeros(spec.n(), m))
            .resultOrThrow(Routine.SB04MD, () -> given);
  }
}
