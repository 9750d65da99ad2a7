package org.lyapunov4j.structured;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Precise;

/** The right answers for a model, by methods that share nothing with the library's. */
final class Oracle {
  private Oracle() {}

  static List<Complex> poles(Model model) {
    return Polynomial.determinant(Precise.of(model.a()), Precise.of(model.fullE())).roots();
  }

  static int rankOfE(Model model) {
    SimpleMatrix generic = Dense.gaussian(new Random(1), model.order(), model.order());
    return Polynomial.determinant(Precise.of(generic), Precise.of(model.fullE())).degree();
  }

  static Complex pointOf(Model model, double frequency) {
    return model.discrete()
        ? Complex.polar(1, frequency * model.sampleTime())
        : new Complex(0, frequency);
  }

  /** The real parts over the imaginary ones, at {@code z + offset}. */
  static SimpleMatrix response(Model model, Complex z, double offset) {
    int n = model.order();
    int p = model.c().getNumRows();
    Precise e = Precise.of(model.fullE());
    Precise real = e.times(z.real()).plus(-1, Precise.of(model.a())).plus(offset, e);
    Precise imaginary = e.times(z.imaginary());
    Precise shifted =
        Precise.of(
            2 * n,
            2 * n,
            (i, j) ->
                i / n == j / n
                    ? real.get(i % n, j % n)
                    : i < n ? imaginary.get(i, j - n).negate() : imaginary.get(i - n, j));
    SimpleMatrix b = model.b().concatRows(model.b().createLike());
    SimpleMatrix c = new SimpleMatrix(2 * p, 2 * n);
    c.insertIntoThis(0, 0, model.c());
    c.insertIntoThis(p, n, model.c());
    return Precise.of(c)
        .times(shifted.solve(Precise.of(b)))
        .plus(1, Precise.of(model.d().concatRows(model.d().createLike())))
        .rounded();
  }

  /** The distance of a pole from the boundary, inward. */
  static double gap(Model model, Complex pole) {
    return model.discrete() ? 1 - pole.modulus() : -pole.real();
  }

  /** The Gramians of the part of a model whose poles are more than a margin inside the boundary. */
  record StablePart(Precise p, Precise q, Precise c, Precise inverseOfE) {
    static StablePart of(Model model, double margin) {
      Precise one = Precise.identity(model.order());
      Precise inverse = Precise.of(model.fullE()).solve(one);
      Precise a = inverse.times(Precise.of(model.a()));
      Precise stable =
          margin == 0
              ? one
              : projector(
                  model.discrete()
                      ? a.plus(1 - margin, one).solve(a.plus(margin - 1, one))
                      : a.plus(margin, one));
      // The other poles move to a stable place, where no input reaches them.
      Precise moved = a.times(stable).plus(model.discrete() ? 0 : -margin, one.plus(-1, stable));
      Precise b = stable.times(inverse).times(Precise.of(model.b()));
      Precise c = Precise.of(model.c()).times(stable);
      return new StablePart(
          Precise.lyapunov(moved, b.times(b.transposed()), model.discrete()),
          Precise.lyapunov(moved.transposed(), c.transposed().times(c), model.discrete()),
          c,
          inverse);
    }

    /** On the left half-plane, from Newton's iteration for the sign function. */
    private static Precise projector(Precise matrix) {
      Precise one = Precise.identity(matrix.rows());
      Precise sign = matrix;
      for (int step = 0; step < 300; step++) {
        Precise inverse = sign.solve(one);
        double size = sign.rounded().elementMaxAbs();
        double change = inverse.plus(-1, sign).rounded().elementMaxAbs() / size;
        double weight =
            step < 8
                ? Math.sqrt(
                    Math.sqrt(
                        Math.abs(
                            inverse.times(inverse).trace().doubleValue()
                                / sign.times(sign).trace().doubleValue())))
                : 1;
        weight =
            weight > 0 && Double.isFinite(weight) ? Math.scalb(1.0, Math.getExponent(weight)) : 1;
        sign = sign.times(weight / 2).plus(0.5 / weight, inverse);
        if (change < 1e-45 && weight == 1) {
          break;
        }
      }
      return one.plus(-1, sign).times(0.5);
    }

    SimpleMatrix observabilityGramian() {
      return inverseOfE.transposed().times(q).times(inverseOfE).rounded();
    }

    /** Without D. */
    double h2Norm() {
      return Math.sqrt(Math.max(0, c.times(p).times(c.transposed()).trace().doubleValue()));
    }

    /** By bisection on the bits of a double. Values under 1e-22 of their sum count as zero. */
    SimpleMatrix hankelValues(int count) {
      Precise product = p.times(q);
      Polynomial polynomial = Polynomial.characteristic(product);
      double top = Math.sqrt(Math.abs(product.trace().doubleValue()));
      SimpleMatrix values = new SimpleMatrix(count, 1);
      for (int k = 0; k < count && top > 0; k++) {
        long bottom = Double.doubleToLongBits(1e-22 * top);
        long low = bottom;
        long high = Double.doubleToLongBits(2 * top);
        while (high - low > 1) {
          long middle = low + (high - low) / 2;
          if (polynomial.countAbove(
                  new BigDecimal(Double.longBitsToDouble(middle)).pow(2).round(Precise.DIGITS))
              > k) {
            low = middle;
          } else {
            high = middle;
          }
        }
        values.set(k, low == bottom ? 0 : Double.longBitsToDouble(low));
      }
      return values;
    }
  }
}
