package org.lyapunov4j.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.lyapunov4j.Engine;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * One case, chosen by {@link Benchmarks}. The iterations alternate between the default engine and
 * its yardstick, so that a change in the machine's load falls on both alike.
 */
@State(Scope.Thread)
public class EngineBenchmark {
  private static final long WARMUP_NANOSECONDS = 1_000_000_000;

  @Param("SG03BD:N:200")
  public String name;

  private final List<Workload> sides = new ArrayList<>();
  private Workload current;
  private int warmups;
  private int measurements;

  /** Warms the JIT and the libraries on a small problem, since one large call can take a minute. */
  @Setup(Level.Trial)
  public void prepare() throws IOException {
    Case spec = Case.parse(name);
    add(spec, Engine.FAST);
    if (spec.isRoutine()) {
      add(spec, Engine.REFERENCE);
    } else if (spec.yardstick() != null) {
      add(spec.yardstick(), Engine.FAST);
    }
  }

  private void add(Case spec, Engine engine) throws IOException {
    Workload small =
        new Workload(
            spec.model() != null
                ? Case.parse("Gramian:building:48")
                : new Case(spec.routine(), spec.options(), Math.min(40, spec.n())),
            engine);
    long end = System.nanoTime() + WARMUP_NANOSECONDS;
    while (System.nanoTime() < end) {
      small.restore();
      small.call();
    }
    sides.add(new Workload(spec, engine));
  }

  @Setup(Level.Iteration)
  public void takeTurns(IterationParams iteration) {
    current =
        sides.get(
            (iteration.getType() == IterationType.WARMUP ? warmups++ : measurements++)
                % sides.size());
  }

  @Setup(Level.Invocation)
  public void restore() {
    current.restore();
  }

  @Benchmark
  public Object call() {
    return current.call();
  }
}
