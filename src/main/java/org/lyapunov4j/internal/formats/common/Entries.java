package org.lyapunov4j.internal.formats.common;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.internal.data.Shape;

/**
 * A matrix as files hold it, real or complex. Whoever asks for a real one never gets part of a
 * complex one.
 *
 * @param imaginary null if it is real
 */
public record Entries(Matrix real, @Nullable Matrix imaginary) implements Variable.Decoder {
  /** A real matrix. */
  public static Entries of(Matrix real) {
    return new Entries(real, null);
  }

  /** A complex matrix. */
  public static Entries of(ComplexMatrix matrix) {
    return new Entries(matrix.real(), matrix.imaginary());
  }

  /** Real variables, in their order. */
  public static Map<String, Entries> of(Map<String, Matrix> variables) {
    Map<String, Entries> all = new LinkedHashMap<>();
    variables.forEach((name, matrix) -> all.put(name, of(matrix)));
    return all;
  }

  /** From two variables, each of which is one part. */
  public static Entries of(Variable.Decoder real, Variable.Decoder imaginary)
      throws FormatException {
    Entries both = new Entries(real.decode(), imaginary.decode());
    if (!Shape.of(both.real).equals(Shape.of(Objects.requireNonNull(both.imaginary)))) {
      throw new FormatException("the real and the imaginary part differ in shape");
    }
    return both;
  }

  /** Whether any of them is complex. Those that are null do not count. */
  public static boolean anyComplex(@Nullable Entries... all) {
    return Arrays.stream(all).anyMatch(each -> each != null && each.imaginary != null);
  }

  @Override
  public Matrix decode() throws FormatException {
    if (imaginary != null) {
      throw FormatException.complexData();
    }
    return real;
  }

  @Override
  public Entries decodeEntries() {
    return this;
  }

  /** Also if it is real. */
  public ComplexMatrix complex() {
    return imaginary == null ? ComplexMatrix.of(real) : ComplexMatrix.of(real, imaginary);
  }

  /** With rows and columns exchanged, and perhaps conjugated. */
  public Entries transposed(boolean conjugated) {
    return new Entries(
        real.transposed(),
        imaginary == null ? null : (conjugated ? imaginary.negated() : imaginary).transposed());
  }

  /** One entry as text that reads back exactly, such as {@code 1.0-2.5i}. */
  public String text(int row, int column) {
    String other = imaginary == null ? "" : imaginary.get(row, column) + "i";
    return real.get(row, column) + (other.isEmpty() || other.startsWith("-") ? "" : "+") + other;
  }
}
