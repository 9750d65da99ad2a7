package org.lyapunov4j.structured;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.complex.Complex;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.testing.Dense;

/** Classical filter designs and Padé's delays, as the polynomials that users start from. */
record Filter(String name, double[] numerator, double[] denominator, double sampleTime) {
  private record Roots(List<Complex> zeros, List<Complex> poles, Complex reference) {}

  /** Of order 4 to {@code largestOrder}, from hertz to gigahertz, with a gain of about one. */
  static Filter draw(Random random, int largestOrder) {
    int design = random.nextInt(4);
    boolean bandPass = design < 3 && random.nextBoolean();
    int order = random.nextInt(4, largestOrder + 1) / (bandPass ? 2 : 1);
    double width = Math.pow(10, random.nextDouble(-2, 0) * Math.min(1, 6.0 / order));
    Roots roots = design == 3 ? pade(order) : prototype(design, order);
    roots = bandPass ? bandPass(roots, width) : roots;
    boolean digital = design < 3 && random.nextInt(4) == 0;
    double rate =
        digital
            ? Math.pow(10, -random.nextDouble(0.5, 10) / roots.poles.size()) / 2
            : 2 * Math.PI * Math.pow(10, random.nextInt(10));
    roots = map(roots, root -> root.multiply(rate));
    if (digital) {
      roots = map(roots, root -> root.add(1).divide(Complex.ONE.subtract(root)));
      while (roots.zeros.size() < roots.poles.size()) {
        roots.zeros.add(Complex.MINUS_ONE);
      }
    }
    double gain = 1;
    for (int k = 0; k < roots.poles.size(); k++) {
      gain *= roots.reference.subtract(roots.poles.get(k)).norm();
      gain /= k < roots.zeros.size() ? roots.reference.subtract(roots.zeros.get(k)).norm() : 1;
    }
    String name =
        List.of("Butterworth", "Chebyshev", "inverse Chebyshev", "Pade").get(design)
            + (bandPass ? " band-pass" : "")
            + (digital ? ", digital," : "")
            + " of order "
            + roots.poles.size();
    return new Filter(name, expand(gain, roots.zeros), expand(1, roots.poles), digital ? 1 : 0);
  }

  /** With 1 dB of ripple, or 60 dB in the stop band. */
  private static Roots prototype(int design, int n) {
    double ripple = design == 1 ? 1 / 0.5088 : 1e3;
    double spread = Math.log(ripple + Math.hypot(ripple, 1)) / n;
    List<Complex> zeros = new ArrayList<>();
    List<Complex> poles = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      double angle = Math.PI * (2 * k + 1) / (2 * n);
      Complex pole =
          new Complex(
              -Math.sin(angle) * (design == 0 ? 1 : Math.sinh(spread)),
              Math.cos(angle) * (design == 0 ? 1 : Math.cosh(spread)));
      poles.add(design == 2 ? pole.reciprocal() : pole);
      if (design == 2 && 2 * k + 1 != n) {
        zeros.add(new Complex(0, 1 / Math.cos(angle)));
      }
    }
    return new Roots(zeros, poles, Complex.ZERO);
  }

  private static Roots pade(int n) {
    BigDecimal[] coefficients = new BigDecimal[n + 1];
    double coefficient = 1;
    for (int k = 0; k <= n; k++) {
      coefficients[k] = new BigDecimal(coefficient);
      coefficient *= (n - k) / ((2.0 * n - k) * (k + 1));
    }
    List<Complex> poles =
        new Polynomial(coefficients)
            .roots().stream()
                .map(root -> new Complex(root.real(), root.imaginary()).divide(n))
                .toList();
    return new Roots(poles.stream().map(Complex::negate).toList(), poles, Complex.ZERO);
  }

  private static Roots bandPass(Roots low, double width) {
    List<Complex> zeros = split(low.zeros, width);
    for (int k = low.zeros.size(); k < low.poles.size(); k++) {
      zeros.add(Complex.ZERO);
    }
    return new Roots(zeros, split(low.poles, width), Complex.I);
  }

  private static List<Complex> split(List<Complex> roots, double width) {
    List<Complex> pairs = new ArrayList<>();
    for (Complex root : roots) {
      Complex half = root.multiply(width / 2);
      Complex offset = half.multiply(half).subtract(1).sqrt();
      pairs.addAll(List.of(half.add(offset), half.subtract(offset)));
    }
    return pairs;
  }

  private static Roots map(Roots roots, UnaryOperator<Complex> change) {
    return new Roots(
        new ArrayList<>(roots.zeros.stream().map(change).toList()),
        roots.poles.stream().map(change).toList(),
        change.apply(roots.reference));
  }

  private static double[] expand(double gain, List<Complex> roots) {
    List<Complex> sums = new ArrayList<>(List.of(new Complex(gain)));
    for (Complex root : roots) {
      sums.add(Complex.ZERO);
      for (int k = sums.size() - 1; k > 0; k--) {
        sums.set(k, sums.get(k).subtract(root.multiply(sums.get(k - 1))));
      }
    }
    return sums.stream().mapToDouble(Complex::getReal).toArray();
  }

  /** The controllable canonical form, or its transpose, or either with an E that rounds nothing. */
  Model realize(Random random) {
    Model form =
        Model.of(StateSpace.ofTransferFunction(numerator, denominator).withSampleTime(sampleTime));
    boolean dual = random.nextBoolean();
    SimpleMatrix a = dual ? form.a().transpose() : form.a();
    SimpleMatrix b = dual ? form.c().transpose() : form.b();
    SimpleMatrix c = dual ? form.b().transpose() : form.c();
    if (random.nextInt(3) > 0) {
      return new Model(a, null, b, c, form.d(), sampleTime);
    }
    SimpleMatrix e = Dense.identity(form.order());
    for (int k = 0; k < form.order(); k++) {
      e.set(k, k, Math.scalb(1.0, random.nextInt(-8, 1)));
    }
    return new Model(e.mult(a), e, e.mult(b), c, form.d(), sampleTime);
  }
}
