package org.lyapunov4j.internal.formats.common;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SparseMatrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.SparseBlock;

/** Makes matrices of decoded arrays without the copy that the public factories have to take. */
public final class Matrices {
  private static final MethodHandle DENSE = findConstructor(Matrix.class, Block.class);
  private static final MethodHandle SPARSE = findConstructor(SparseMatrix.class, SparseBlock.class);

  private Matrices() {}

  private static MethodHandle findConstructor(Class<?> type, Class<?> argument) {
    try {
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
          .findConstructor(type, MethodType.methodType(void.class, argument));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type + " has no constructor for a block", e);
    }
  }

  /** The values are in column-major order, and nobody may change them afterwards. */
  public static Matrix adopt(int rows, int columns, double[] values) throws FormatException {
    if (values.length != (long) rows * columns) {
      throw new FormatException(
          "the file is damaged: the data do not match the shape " + new Shape(rows, columns));
    }
    return adopt(new Block(values, rows, columns));
  }

  /** Nobody may change the block afterwards. */
  public static Matrix adopt(Block block) {
    return (Matrix) construct(DENSE, block);
  }

  /** Nobody may change the block afterwards. */
  public static SparseMatrix adopt(SparseBlock block) {
    return (SparseMatrix) construct(SPARSE, block);
  }

  /** A copy. */
  public static Block blockOf(Matrix matrix) {
    return new Block(matrix.toColumnMajor(), matrix.rows(), matrix.columns());
  }

  private static Object construct(MethodHandle constructor, Object block) {
    try {
      return constructor.invoke(block);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new LinkageError("The constructors of matrices throw no checked exception", checked);
    }
  }
}
