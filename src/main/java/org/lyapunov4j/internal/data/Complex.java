package org.lyapunov4j.internal.data;

import org.lyapunov4j.Eigenvalue;

/** A point of the complex plane. */
public record Complex(double real, double imaginary) {
  /**
   * The one of a conjugate pair that lies above the real axis, since both have the same figures.
   */
  public static Complex of(Eigenvalue value) {
    return new Complex(value.real(), Math.abs(value.imaginary()));
  }

  /** {@code modulus exp(i angle)} */
  public static Complex polar(double modulus, double angle) {
    return new Complex(modulus * Math.cos(angle), modulus * Math.sin(angle));
  }

  /** The distance from zero. */
  public double modulus() {
    return Math.hypot(real, imaginary);
  }

  /** The sum. */
  public Complex plus(Complex other) {
    return new Complex(real + other.real, imaginary + other.imaginary);
  }

  /** The difference. */
  public Complex minus(Complex other) {
    return new Complex(real - other.real, imaginary - other.imaginary);
  }

  /** The product. */
  public Complex times(Complex other) {
    return new Complex(
        real * other.real - imaginary * other.imaginary,
        real * other.imaginary + imaginary * other.real);
  }
}
