package org.lyapunov4j.internal.data;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;

/**
 * The edge of the stable region: the imaginary axis or the unit circle, moved inward by a margin.
 */
public record Boundary(boolean discrete, double margin) {
  /** The true boundary. */
  public static Boundary of(boolean discrete) {
    return new Boundary(discrete, 0);
  }

  /** The distance inward, which is not positive for an unstable pole. */
  public double distance(Eigenvalue pole) {
    double inward = discrete ? 1 - margin - Complex.of(pole).modulus() : -margin - pole.real();
    return pole.beta() > 0 ? inward : Double.NEGATIVE_INFINITY;
  }

  /** Whether the pole lies strictly inside. */
  public boolean isStable(Eigenvalue pole) {
    return distance(pole) > 0;
  }

  /** Whether all of them do. */
  public boolean areStable(List<Eigenvalue> poles) {
    return poles.stream().allMatch(this::isStable);
  }

  /** The pole that lies furthest out. */
  public Optional<Eigenvalue> leastStable(List<Eigenvalue> poles) {
    return poles.stream().min(Comparator.comparingDouble(this::distance));
  }

  /** One that is within the margin of the true boundary, on either side. */
  public Optional<Eigenvalue> poleWithinMargin(List<Eigenvalue> poles) {
    return poles.stream()
        .filter(pole -> Math.abs(of(discrete).distance(pole)) <= margin)
        .findFirst();
  }

  /** The pole of an integrator. */
  public Eigenvalue atRest() {
    return new Eigenvalue(discrete ? 1 : 0, 0, 1);
  }

  /** The distance of a pole from that. */
  public double rate(Eigenvalue pole) {
    return Complex.of(pole).minus(Complex.of(atRest())).modulus();
  }

  /** The point of the true boundary at a frequency, which in discrete time is per sample. */
  public Complex pointAt(double frequency) {
    return discrete ? Complex.polar(1, frequency) : new Complex(0, frequency);
  }

  /** That frequency of the point that is next to a pole. */
  public double frequencyOf(Eigenvalue value) {
    Complex pole = Complex.of(value);
    return discrete ? Math.atan2(pole.imaginary(), pole.real()) : pole.imaginary();
  }

  /** The point at this share of the way from a pole to the boundary. */
  public Complex onTheWay(Eigenvalue pole, double share) {
    return Complex.of(pole)
        .plus(Complex.polar(share * distance(pole), discrete ? frequencyOf(pole) : 0));
  }

  /** The points of the boundary that are next to the nearest poles. */
  public List<Complex> nearestPoints(List<Eigenvalue> poles, int most) {
    return poles.stream()
        .sorted(Comparator.comparingDouble(this::distance))
        .limit(most)
        .map(pole -> onTheWay(pole, 1))
        .distinct()
        .toList();
  }
}
