package org.lyapunov4j.bench;

import java.io.IOException;
import org.lyapunov4j.Engine;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One case on one engine. {@link Benchmarks} chooses them. */
@State(Scope.Thread)
public class EngineBenchmark {
  @Param("SG03BD:N:200")
  public String name;

  @Param("FAST")
  public Engine engine;

  private Workload workload;

  /** Warms the JIT and the libraries on a small problem, since one large call can take a minute. */
  @Setup(Level.Trial)
  public void prepare() throws IOException {
    Case spec = Case.parse(name);
    Workload small =
        new Workload(
            new Case(
                spec.routine(),
                spec.options().stream().filter(word -> !word.equals("rail")).toList(),
                Math.min(40, spec.n())),
            engine);
    for (int i = 0; i < 300; i++) {
      small.restore();
      small.call();
    }
    workload = new Workload(spec, engine);
  }

  @Setup(Level.Invocation)
  public void restore() {
    workload.restore();
  }

  @Benchmark
  public Object call() {
    return workload.call();
  }
}
