package org.lyapunov4j.internal.formats;

import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Variable;
import org.lyapunov4j.internal.published.Published;

/**
 * A variable on its way into an equation. Its shape can be checked first, since a small file can
 * claim a matrix that fills the heap.
 */
public final class Operand {
  private final String label;
  private final Variable.Claim claim;
  private final Variable.Decoder decoder;

  private Operand(Variable.Decoder decoder, String label, Variable.Claim claim) {
    this.decoder = decoder;
    this.label = label;
    this.claim = claim;
  }

  /** Reads the header, or without one the matrix. */
  static Operand of(Variable variable, String label) throws FormatException {
    try {
      Variable.Claim claim = variable.header().read();
      if (claim != null) {
        return new Operand(variable.decoder(), label, claim);
      }
      Entries entries = variable.decoder().decodeEntries();
      return new Operand(entries, label, new Variable.Claim(Shape.of(entries.real()), false));
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** One that no file holds. */
  public static Operand zeros(long rows, long columns) {
    Variable.Decoder zeros = () -> Published.of(Block.zeros((int) rows, (int) columns));
    return new Operand(zeros, "zeros", new Variable.Claim(new Shape(rows, columns), false));
  }

  /** Likewise. */
  public static Operand identity(int order) {
    return new Operand(
        () -> Matrix.identity(order), "I", new Variable.Claim(new Shape(order, order), false));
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
    Variable turned =
        Variable.stored("", () -> null, () -> decoder.decodeEntries().transposed(false));
    return new Operand(turned.decoder(), label, new Variable.Claim(shape().transposed(), false));
  }

  /** {@linkplain #turnedToFit Turns it to fit}, and refuses it if it does not. */
  public Operand shaped(String letter, long rows, long columns) {
    Operand turned = turnedToFit(rows, columns);
    turned.shape().require(letter, rows, columns);
    return turned;
  }

  /** Decodes it, and refuses it if it is complex. */
  public Matrix matrix() throws FormatException {
    Entries entries = entries();
    try {
      return entries.decode();
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** Decodes it, real or complex. */
  public Entries entries() throws FormatException {
    try {
      Limits.checkShape(shape().rows(), shape().columns());
      return decoder.decodeEntries();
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
      return decoder.decodeSparse();
    } catch (FormatException e) {
      throw e.in(label);
    }
  }
}
