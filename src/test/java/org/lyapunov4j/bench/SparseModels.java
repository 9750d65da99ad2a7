package org.lyapunov4j.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import org.lyapunov4j.Probes;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.SparseCall;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.sparse.ScaledSystem;
import org.lyapunov4j.internal.sparse.SparseSystem;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.reliability.Resident;
import org.lyapunov4j.testing.Grid;

/**
 * The time and the memory for the Hankel values of a sparse model and its truncation to order 20.
 * Each model has a JVM of its own. The arguments name a shared model, or are such as {@code
 * square:316} and {@code cube:27} for the points along a side.
 */
public final class SparseModels {
  private static final List<String> ALL =
      List.of("rail_1357", "rail_5177", "square:100", "square:316", "cube:27");
  private static final double ENOUGH_SECONDS = 5;

  private SparseModels() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length == 2 && arguments[0].equals("measure")) {
      measure(arguments[1]);
      return;
    }
    System.out.println(
        "| Model | Order | Seconds | Steps | Peak memory (MB) | Yardstick (s) | Ratio |\n"
            + "|---|--:|--:|--:|--:|--:|--:|");
    String java = ProcessHandle.current().info().command().orElseThrow();
    for (String name : arguments.length == 0 ? ALL : List.of(arguments)) {
      new ProcessBuilder(
              java,
              "-cp",
              System.getProperty("java.class.path"),
              SparseModels.class.getName(),
              "measure",
              name)
          .inheritIO()
          .start()
          .waitFor();
    }
  }

  private static void measure(String name) throws IOException {
    Path file = Path.of("../shared/models", name + ".mat");
    SparseStateSpace model = name.contains(":") ? grid(name).sparse() : ModelFile.readSparse(file);
    AtomicInteger steps = new AtomicInteger();
    double seconds =
        median(
            () -> {
              steps.set(0);
              SparseStateSpace fresh = model.withProgress(residual -> steps.incrementAndGet());
              fresh.hankelSingularValues();
              fresh.truncated(20);
            });
    long peak = Resident.bytes("VmHWM");
    String comparison;
    int order;
    if (name.contains(":")) {
      Grid grid = grid(name);
      double one = median(factorization(grid));
      order = grid.order();
      comparison = String.format(Locale.ROOT, "%.3g | %.0f LU factorizations", one, seconds / one);
    } else {
      StateSpace dense = ModelFile.read(file);
      double yardstick =
          median(
              () ->
                  StateSpace.continuous(dense.a(), dense.b(), dense.c())
                      .withE(dense.e())
                      .truncated(20)
                      .hankelSingularValues());
      order = dense.a().rows();
      comparison =
          String.format(
              Locale.ROOT, "%.3g | %.0f times as fast as dense", yardstick, yardstick / seconds);
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.3g | %d | %d | %s |%n",
        name,
        order,
        seconds,
        steps.get(),
        peak >> 20,
        comparison);
  }

  /** The square has a flow, and the cube is symmetric. Both have three inputs and three outputs. */
  private static Grid grid(String name) {
    int side = Integer.parseInt(name.substring(name.indexOf(':') + 1));
    return name.startsWith("cube") ? Grid.flow(side, 3, 0, 3) : Grid.flow(side, 2, 10, 3);
  }

  /** One real LU factorization of A, without its ordering. */
  private static Runnable factorization(Grid grid) {
    SparseSystem system =
        new SparseSystem(
            Probes.block(grid.matrix(grid.a())),
            null,
            Block.zeros(grid.order(), 0),
            Block.zeros(0, grid.order()),
            Block.zeros(0, 0),
            0);
    SparseBlock a = new ScaledSystem(system).pencil().a();
    return () -> new SparseCall(Flags.NONE).factor(a, null).orElseThrow().close();
  }

  private static double median(Runnable work) {
    List<Double> times = new ArrayList<>();
    for (double total = 0; total < ENOUGH_SECONDS; total += times.get(times.size() - 1)) {
      long start = System.nanoTime();
      work.run();
      times.add((System.nanoTime() - start) / 1e9);
    }
    Collections.sort(times);
    return times.get(times.size() / 2);
  }
}
