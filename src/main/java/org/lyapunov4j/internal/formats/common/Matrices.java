package org.lyapunov4j.internal.formats.common;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Shape;

/** Makes matrices of decoded arrays without the copy that the public factories have to take. */
public final class Matrices {
  private static final MethodHandle CONSTRUCTOR = findConstructor();

  private Matrices() {}

  private static MethodHandle findConstructor() {
    try {
      return MethodHandles.privateLookupIn(Matrix.class, MethodHandles.lookup())
          .findConstructor(Matrix.class, MethodType.methodType(void.class, Block.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Matrix has no constructor for a block", e);
    }
  }

  /** The values are in column-major order, and nobody may change them afterwards. */
  public static Matrix adopt(int rows, int columns, double[] values) throws FormatException {
    if (values.length != (long) rows * columns) {
      throw new FormatException(
          "the file is damaged: the data do not match the shape " + new Shape(rows, columns));
    }
    try {
      return (Matrix) CONSTRUCTOR.invokeExact(new Block(values, rows, columns));
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new LinkageError("The constructor of Matrix throws no checked exception", checked);
    }
  }
}
