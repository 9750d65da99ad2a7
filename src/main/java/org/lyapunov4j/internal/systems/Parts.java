package org.lyapunov4j.internal.systems;

import static org.lyapunov4j.internal.systems.Algebra.part;
import static org.lyapunov4j.internal.systems.Algebra.range;
import static org.lyapunov4j.internal.systems.Algebra.times;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.SystemCalls;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.equation.Pencil;

/** A system as the sum of a stable part, which has its D, and the rest. */
public record Parts(Projection stable, Projection unstable) {
  private static final double EPS = Math.ulp(1.0);

  /** An eigenvalue within this many times its rounding error of the boundary counts as on it. */
  private static final double SAFETY = 10;

  /** Rounding scatters even a fourfold eigenvalue by less than this share of the norm. */
  private static final double FARTHEST_SCATTER = 1e-3;

  /** The eigenvalues are those of the form, in its order. E is regular. */
  public static Parts of(Realization system, Form form, List<Eigenvalue> eigenvalues) {
    Block leading = new Boundary(form, eigenvalues, system.pencil().discrete()).stableOnes();
    SystemCalls.Split split = SystemCalls.split(form, leading);
    if (!(split.growth() * EPS < 1)) {
      throw new SingularEquationException(
          "The stable and the unstable poles are too close together to be parted.", 0, null);
    }
    int n = system.order();
    int stable = (int) Arrays.stream(leading.data()).sum();
    return new Parts(
        take(system, split.form(), range(0, stable), system.d()),
        take(
            system,
            split.form(),
            range(stable, n),
            Block.zeros(system.c().rows(), system.b().columns())));
  }

  private static Projection take(Realization system, Form form, int[] states, Block d) {
    Block left = Algebra.columns(form.leftBasis(), states).transposed();
    Block right = Algebra.columns(form.rightBasis(), states);
    Block t = form.t();
    Pencil pencil =
        new Pencil(
            part(form.s(), states, states),
            t == null ? null : part(t, states, states),
            system.pencil().discrete());
    return new Projection(
        new Realization(pencil, times(left, system.b()), times(system.c(), right), d), left, right);
  }

  /** Tells the stable eigenvalues from those that only rounding has moved off the boundary. */
  private static final class Boundary {
    private final Form form;
    private final List<Eigenvalue> eigenvalues;
    private final boolean discrete;
    private final double[] distances;

    Boundary(Form form, List<Eigenvalue> eigenvalues, boolean discrete) {
      this.form = form;
      this.eigenvalues = eigenvalues;
      this.discrete = discrete;
      this.distances = distances(form, eigenvalues, discrete);
    }

    /**
     * By how much of their norms A and E would have to change, were each eigenvalue well
     * conditioned.
     */
    private static double[] distances(Form form, List<Eigenvalue> eigenvalues, boolean discrete) {
      Block t = form.t();
      double a = frobenius(form.s());
      double e = t == null ? 0 : frobenius(t);
      return eigenvalues.stream()
          .mapToDouble(
              value -> {
                double modulus = Math.hypot(value.alphaReal(), value.alphaImaginary());
                double gap = discrete ? value.beta() - modulus : -value.alphaReal();
                return gap <= 0 ? 0 : gap / (a + e * (discrete ? 1 : modulus / value.beta()));
              })
          .toArray();
    }

    private static double frobenius(Block block) {
      double largest = Math.max(block.largest(), Double.MIN_NORMAL);
      return largest
          * Math.sqrt(
              Arrays.stream(block.data())
                  .map(entry -> (entry / largest) * (entry / largest))
                  .sum());
    }

    /**
     * A column of ones and zeros. The search goes inward from the boundary, up to the first sound
     * one.
     */
    Block stableOnes() {
      Block stable = Algebra.of(distances.length, 1, (i, j) -> 1);
      for (int k :
          IntStream.range(0, distances.length)
              .boxed()
              .sorted(Comparator.comparingDouble(k -> distances[k]))
              .toList()) {
        if (stable.get(k, 0) == 1) {
          if (!isMarginal(k)) {
            break;
          }
          stable.data()[k] = 0;
          stable.data()[partner(k)] = 0;
        }
      }
      return stable;
    }

    private boolean isMarginal(int k) {
      if (distances[k] <= SAFETY * EPS) {
        return true;
      }
      // However ill conditioned, an eigenvalue of multiplicity m moves by about the m-th root of
      // eps.
      long cluster =
          eigenvalues.stream().filter(other -> isNear(eigenvalues.get(k), other)).count();
      if (distances[k]
          > Math.min(FARTHEST_SCATTER, cluster == 1 ? 1 : SAFETY * Math.pow(EPS, 1.0 / cluster))) {
        return false;
      }
      Block alone = Algebra.of(distances.length, 1, (i, j) -> i == k || i == partner(k) ? 1 : 0);
      return distances[k] <= SAFETY * EPS * SystemCalls.split(form, alone).growth();
    }

    /** Whether the other is about as near to the one as the boundary is. */
    private boolean isNear(Eigenvalue one, Eigenvalue other) {
      double gap = discrete ? 1 - Math.hypot(one.real(), one.imaginary()) : -one.real();
      return Math.hypot(one.real() - other.real(), one.imaginary() - other.imaginary()) <= 8 * gap;
    }

    /** The other row of a 2x2 block, or else the same one. */
    private int partner(int k) {
      if (k > 0 && form.s().get(k, k - 1) != 0) {
        return k - 1;
      }
      return k + 1 < distances.length && form.s().get(k + 1, k) != 0 ? k + 1 : k;
    }
  }
}
