package org.lyapunov4j.internal.formats;

import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.Variable;

/**
 * A variable on its way into an equation. Its shape can be checked first, since a small file can
 * claim a matrix that fills the heap.
 */
public final class Operand {
  private final Variable variable;
  private final String label;
  private final Variable.Claim claim;
  private final @Nullable Matrix decoded;

  private Operand(Variable variable, String label, Variable.Claim claim, @Nullable Matrix decoded) {
    this.variable = variable;
    this.label = label;
    this.claim = claim;
    this.decoded = decoded;
  }

  /** Reads the header, or without one the matrix. */
  static Operand of(Variable variable, String label) throws FormatException {
    try {
      Variable.Claim claim = variable.header().read();
      if (claim != null) {
        return new Operand(variable, label, claim, null);
      }
      Matrix matrix = variable.decoder().decode();
      return new Operand(variable, label, new Variable.Claim(Shape.of(matrix), false), matrix);
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** One that no file holds. */
  public static Operand zeros(long rows, long columns) {
    Variable zeros = new Variable("", () -> Matrices.adopt(Block.zeros((int) rows, (int) columns)));
    return new Operand(zeros, "zeros", new Variable.Claim(new Shape(rows, columns), false), null);
  }

  /** What the file says that it is. */
  public Shape shape() {
    return claim.shape();
  }

  Variable.Claim claim() {
    return claim;
  }

  /** MATLAB's models mark an identity E and a zero D by an empty matrix. */
  public boolean isEmpty() {
    return shape().entries() == 0;
  }

  /** The same, but a plain list of numbers becomes a row if only a row fits. */
  public Operand turnedToFit(long rows, long columns) {
    if (!claim.isVector()
        || shape().fits(rows, columns)
        || !shape().transposed().fits(rows, columns)) {
      return this;
    }
    return new Operand(
        new Variable(variable.name(), () -> variable.decoder().decode().transposed()),
        label,
        new Variable.Claim(shape().transposed(), false),
        null);
  }

  /** {@linkplain #turnedToFit Turns it to fit}, and refuses it if it does not. */
  public Operand shaped(String letter, long rows, long columns) {
    Operand turned = turnedToFit(rows, columns);
    turned.shape().require(letter, rows, columns);
    return turned;
  }

  /** Decodes it. */
  public Matrix matrix() throws FormatException {
    try {
      Limits.checkShape(shape().rows(), shape().columns());
      return decoded != null ? decoded : variable.decoder().decode();
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** Whether its file lists only the entries that are not zero. */
  public boolean isSparse() {
    return claim.isSparse();
  }

  /** Decodes those entries. If it is sparse, it never becomes dense on the way. */
  public SparseBlock sparse() throws FormatException {
    try {
      return decoded != null
          ? SparseBlock.of(Matrices.blockOf(decoded))
          : variable.decoder().decodeSparse();
    } catch (FormatException e) {
      throw e.in(label);
    }
  }
}
