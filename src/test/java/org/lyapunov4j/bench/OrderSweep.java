package org.lyapunov4j.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;

/**
 * The time of a solve on a known Schur form, for orders close together, in one JVM. The orders take
 * turns, so that a change in the machine's load falls on all alike.
 */
public final class OrderSweep {
  private static final int ROUNDS = 15;

  private OrderSweep() {}

  public static void main(String[] arguments) {
    int[] orders = IntStream.iterate(100, n -> n <= 1000, n -> n + Math.max(5, n / 30)).toArray();
    List<Runnable> solves = new ArrayList<>();
    for (int n : orders) {
      Lyapunov equation = new Kind(false, false, false).stable(new Random(n), n).equation();
      Matrix c = Dense.matrix(Dense.symmetric(new Random(n), n));
      solves.add(() -> equation.solve(c));
    }
    double[][] costs = new double[orders.length][ROUNDS];
    List<Integer> sequence = new ArrayList<>(IntStream.range(0, orders.length).boxed().toList());
    for (int round = 0; round < ROUNDS; round++) {
      // In a fixed sequence, the collector would stop at the same orders in every round.
      Collections.shuffle(sequence, new Random(round));
      for (int k : sequence) {
        int repeats = 1 + 20_000_000 / (orders[k] * orders[k] * orders[k]);
        solves.get(k).run();
        long start = System.nanoTime();
        for (int i = 0; i < repeats; i++) {
          solves.get(k).run();
        }
        costs[k][round] = (System.nanoTime() - start) / Math.pow(orders[k], 3) / repeats;
      }
    }
    System.out.println("| Order | ns / n^3 | Over the cheapest smaller order |\n|--:|--:|--:|");
    double cheapest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < orders.length; k++) {
      double median = Arrays.stream(costs[k]).sorted().toArray()[ROUNDS / 2];
      System.out.printf(
          Locale.ROOT, "| %d | %.3f | %.2f |%n", orders[k], median, median / cheapest);
      cheapest = Math.min(cheapest, median);
    }
  }
}
