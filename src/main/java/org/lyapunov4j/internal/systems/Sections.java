package org.lyapunov4j.internal.systems;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.Failures;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;

/**
 * A transfer function as a cascade of sections of order one and two. Each has its poles as they
 * were given, and a numerator from their distances to its zeros, so no polynomial is ever formed.
 */
public final class Sections {
  /** Roots that another program has computed are conjugates to this share of their size. */
  private static final double CONJUGATE = 1e-12;

  private Sections() {}

  /** A conjugate pair has both of its members. */
  private record Section(List<Complex> poles, List<Complex> zeros) {
    int room() {
      return poles.size() - zeros.size();
    }

    double distanceTo(Complex zero) {
      return poles.get(0).minus(zero).modulus();
    }

    /**
     * The numerator is {@code d} times the denominator, plus a rest that has its value at each
     * pole.
     */
    Realization realization() {
      Complex pole = poles.get(0);
      Complex value = zeros.stream().map(pole::minus).reduce(new Complex(1, 0), Complex::times);
      Block d = Block.column(new double[] {room() == 0 ? 1 : 0});
      if (poles.size() == 1) {
        return of(new double[] {pole.real()}, new double[] {1}, new double[] {value.real()}, d);
      }
      double other = poles.get(1).real();
      double slope =
          zeros.size() < 2
              ? zeros.size()
              : (pole.real() - zeros.get(0).real()) + (other - zeros.get(1).real());
      double coupling = pole.imaginary() == 0 ? 1 : pole.imaginary();
      return of(
          new double[] {pole.real(), 0 - pole.imaginary(), coupling, other},
          new double[] {0, 1},
          new double[] {value.real() / coupling, slope},
          d);
    }

    private static Realization of(double[] a, double[] b, double[] c, Block d) {
      return new Realization(
          new Pencil(new Block(a, b.length, b.length), null, false),
          Block.column(b),
          new Block(c, 1, c.length),
          d);
    }
  }

  /** In continuous time. */
  public static Realization of(List<Eigenvalue> zeros, List<Eigenvalue> poles, double gain) {
    Checks.order("poles", 0, Checks.present("poles", 0, poles).size());
    if (Checks.present("zeros", 0, zeros).size() > poles.size()) {
      throw new InvalidInputException(
          "zeros",
          0,
          "has " + zeros.size() + " entries, but there are only " + poles.size() + " poles");
    }
    if (!Double.isFinite(gain)) {
      throw new InvalidInputException("gain", 0, "is " + gain + ", but must be finite");
    }
    List<List<Complex>> ofZeros = grouped("zeros", zeros);
    List<Section> sections =
        withRoomFor(
            ofZeros.stream().filter(group -> group.size() == 2).count(), grouped("poles", poles));
    // A section with fewer zeros than poles has no direct term for its stop band to cancel.
    for (List<Complex> group : ofZeros) {
      sections.stream()
          .filter(section -> section.room() >= group.size())
          .min(
              Comparator.comparingInt((Section section) -> -section.room())
                  .thenComparingDouble(section -> section.distanceTo(group.get(0))))
          .orElseThrow()
          .zeros
          .addAll(group);
    }
    Realization cascade =
        sections.stream()
            .map(Section::realization)
            .reduce(
                Section.of(
                    new double[0], new double[0], new double[0], Block.column(new double[] {gain})),
                Realization::then);
    if (!cascade.isFinite()) {
      throw Failures.overflow("The cascade");
    }
    return cascade;
  }

  /** Real poles are joined as far as pairs of zeros need them. */
  private static List<Section> withRoomFor(long pairsOfZeros, List<List<Complex>> poles) {
    List<Section> sections = new ArrayList<>();
    for (int k = 0; k < poles.size(); k++) {
      boolean joins = poles.get(k).size() == 1 && sections.size() < pairsOfZeros;
      sections.add(
          new Section(
              joins ? List.of(poles.get(k).get(0), poles.get(++k).get(0)) : poles.get(k),
              new ArrayList<>()));
    }
    return sections;
  }

  /** The conjugate pairs, and then each real root by itself. */
  private static List<List<Complex>> grouped(String name, List<Eigenvalue> roots) {
    List<Complex> left = new ArrayList<>();
    for (Eigenvalue root : roots) {
      Complex value = new Complex(Checks.present(name, 0, root).real(), root.imaginary());
      if (!Double.isFinite(value.modulus())) {
        throw new InvalidInputException(name, 0, "has " + root + ", but all must be finite");
      }
      left.add(value);
    }
    List<List<Complex>> groups = new ArrayList<>();
    while (!left.isEmpty()) {
      Complex root = left.remove(0);
      Complex mirror = new Complex(root.real(), -root.imaginary());
      Optional<Complex> partner =
          left.stream()
              .min(Comparator.comparingDouble(other -> other.minus(mirror).modulus()))
              .filter(
                  other ->
                      other.imaginary() * root.imaginary() < 0
                          && other.minus(mirror).modulus() <= CONJUGATE * root.modulus());
      if (partner.isPresent()) {
        left.remove(partner.get());
        groups.add(root.imaginary() > 0 ? List.of(root, mirror) : List.of(mirror, root));
      } else if (Math.abs(root.imaginary()) <= CONJUGATE * root.modulus()) {
        groups.add(List.of(new Complex(root.real(), 0)));
      } else {
        throw new InvalidInputException(
            name,
            0,
            "has "
                + new Eigenvalue(root.real(), root.imaginary(), 1)
                + " without its conjugate. List both, as poles() does");
      }
    }
    groups.sort(Comparator.comparingInt(group -> -group.size()));
    return groups;
  }
}
