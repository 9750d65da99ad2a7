package org.lyapunov4j.complex;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.Singularities;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.equilibration.Equilibration;
import org.lyapunov4j.internal.equilibration.PowersOfTwo;
import org.lyapunov4j.internal.equilibration.ScaleFactors;

/**
 * A real form has the eigenvalues of its complex pencil and their conjugates. This tells which is
 * which.
 */
final class OwnEigenvalues {
  private OwnEigenvalues() {}

  /** LAPACK's, which are not checked. */
  static List<Eigenvalue> rough(Pencil form) {
    ScaleFactors units = Equilibration.of(form);
    IntUnaryOperator ofRow = i -> units.rows().get(i / 2 * 2);
    UnaryOperator<Block> complex =
        block ->
            PowersOfTwo.scaled(
                PowersOfTwo.of(form.order(), ofRow),
                RealForm.interleaved(block),
                PowersOfTwo.of(form.order() / 2, j -> units.columns().get(2 * j)));
    Block e = form.e();
    return new DenseCall(Flags.NONE.with(Flag.GENERALIZED, e != null))
        .complexEigenvalues(complex.apply(form.a()), e == null ? null : complex.apply(e));
  }

  /**
   * One of each pair of the real form's checked eigenvalues. The rough ones that fit best choose
   * first.
   */
  static List<Eigenvalue> among(List<Eigenvalue> pairs, Pencil form) {
    List<Eigenvalue> left = new ArrayList<>(pairs);
    List<Eigenvalue> own = new ArrayList<>();
    rough(form).stream()
        .map(value -> Map.entry(value, distance(value, nearest(value, pairs))))
        .sorted(Map.Entry.comparingByValue())
        .forEachOrdered(
            entry -> {
              Eigenvalue chosen = nearest(entry.getKey(), left);
              own.add(chosen);
              left.remove(chosen);
              left.remove(nearest(conjugate(chosen), left));
            });
    own.sort(
        Comparator.comparingDouble(Eigenvalue::real).thenComparingDouble(Eigenvalue::imaginary));
    return List.copyOf(own);
  }

  private static Eigenvalue nearest(Eigenvalue value, List<Eigenvalue> others) {
    return Collections.min(others, Comparator.comparingDouble(other -> distance(value, other)));
  }

  /** Relative to their sizes, and finite for infinite ones too. */
  private static double distance(Eigenvalue one, Eigenvalue other) {
    Complex first =
        new Complex(one.alphaReal() * other.beta(), one.alphaImaginary() * other.beta());
    Complex second =
        new Complex(other.alphaReal() * one.beta(), other.alphaImaginary() * one.beta());
    Complex gap = first.minus(second);
    double size =
        Math.abs(first.real())
            + Math.abs(first.imaginary())
            + Math.abs(second.real())
            + Math.abs(second.imaginary());
    return size == 0 ? 0 : (Math.abs(gap.real()) + Math.abs(gap.imaginary())) / size;
  }

  private static Eigenvalue conjugate(Eigenvalue value) {
    return new Eigenvalue(value.alphaReal(), 0 - value.alphaImaginary(), value.beta());
  }

  /** The value or its conjugate, whichever gives the matrix that is nearer to singular. */
  static Eigenvalue nearerToSingular(
      Eigenvalue value, Pencil form, UnaryOperator<Block> ofShifted) {
    if (value.alphaImaginary() == 0 || value.beta() == 0) {
      return value;
    }
    ToDoubleFunction<Eigenvalue> growth =
        each -> {
          Block e = Algebra.orIdentity(form.e(), form.order());
          Block matrix =
              ofShifted.apply(
                  Algebra.plus(
                      Algebra.plus(form.a(), -each.real(), e),
                      -each.imaginary(),
                      RealForm.timesI(e)));
          return Algebra.divide(matrix, Block.column(Vectors.probe(matrix.rows()))).largest();
        };
    return Collections.max(List.of(value, conjugate(value)), Comparator.comparingDouble(growth));
  }

  /** The same refusal, with the eigenvalues of the complex equation. */
  static SingularEquationException named(SingularEquationException refusal, Equation equation) {
    boolean discrete = equation.pencil().discrete();
    Side right = equation.sides().right();
    String cause =
        equation.isSylvester()
            ? Singularities.ofSylvester(
                new Sides<>(
                    rough(equation.pencil()),
                    rough(right.transposed() ? right.pencil().transposed() : right.pencil())),
                discrete)
            : Singularities.ofComplexLyapunov(rough(equation.pencil()), discrete);
    return new SingularEquationException(
        "The equation is singular to working precision: " + cause + ".", refusal.info(), null);
  }

  /** A message, with the own value in the place of the one that the real form has named. */
  static String renamed(LyapunovException refusal, Eigenvalue named, Eigenvalue own) {
    return String.valueOf(refusal.getMessage()).replace(named.toString(), own.toString());
  }
}
