package org.lyapunov4j.internal.published;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.RiccatiSolution;
import org.lyapunov4j.Solution;
import org.lyapunov4j.SparseMatrix;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.riccati.StabilizingSolution;
import org.lyapunov4j.internal.verification.ComputedSolution;

/**
 * Wraps internal values in their public classes, without the copy that a public factory has to
 * take. Nobody may change them afterwards.
 */
public final class Published {
  private static final MethodHandle DENSE = findConstructor(Matrix.class, Block.class);
  private static final MethodHandle SPARSE = findConstructor(SparseMatrix.class, SparseBlock.class);
  private static final MethodHandle SOLUTION =
      findConstructor(Solution.class, ComputedSolution.class);

  private static final MethodHandle RICCATI =
      findConstructor(RiccatiSolution.class, StabilizingSolution.class);

  private Published() {}

  /** A dense matrix. */
  public static Matrix of(Block block) {
    return (Matrix) construct(DENSE, block);
  }

  /** A sparse matrix. */
  public static SparseMatrix of(SparseBlock block) {
    return (SparseMatrix) construct(SPARSE, block);
  }

  /** An X or a U, with its figures. */
  public static Solution of(ComputedSolution solution) {
    return (Solution) construct(SOLUTION, solution);
  }

  /** That of a Riccati equation. */
  public static RiccatiSolution of(StabilizingSolution solution) {
    return (RiccatiSolution) construct(RICCATI, solution);
  }

  /** The other way, as a copy. */
  public static Block blockOf(Matrix matrix) {
    return new Block(matrix.toColumnMajor(), matrix.rows(), matrix.columns());
  }

  private static MethodHandle findConstructor(Class<?> type, Class<?> argument) {
    try {
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
          .findConstructor(type, MethodType.methodType(void.class, argument));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type + " has no constructor for " + argument, e);
    }
  }

  private static Object construct(MethodHandle constructor, Object block) {
    try {
      return constructor.invoke(block);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new LinkageError("These constructors throw no checked exception", checked);
    }
  }
}
