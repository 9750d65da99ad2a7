package org.lyapunov4j.bench;

import java.util.function.Supplier;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.loading.NativeLibrary;

/** Calls on arrays that are in native memory already, as a Fortran caller would have them. */
final class NativeKernels {
  private NativeKernels() {}

  static Supplier<Object> dgemm(Matrix a, Matrix b) {
    int n = a.rows();
    DoublePointer left = copy(a);
    DoublePointer right = copy(b);
    DoublePointer product = copy(b);
    return () -> {
      openblas_nolapack.cblas_dgemm(
          openblas_nolapack.CblasColMajor,
          openblas_nolapack.CblasNoTrans,
          openblas_nolapack.CblasNoTrans,
          n,
          n,
          n,
          1,
          left,
          n,
          right,
          n,
          0,
          product,
          n);
      return product;
    };
  }

  /**
   * The whole native driver on the reduced equation: with its checks, its scaling and its
   * workspace.
   */
  static Supplier<Object> triangularSolve(SchurForm form, boolean generalized, Matrix c) {
    int flags =
        Bindings.FLAG_FORM_SUPPLIED
            | Bindings.FLAG_REDUCED
            | Bindings.FLAG_WANT_SOLUTION
            | (generalized ? Bindings.FLAG_GENERALIZED : 0);
    long s = copy(form.s()).address();
    long t = copy(form.t()).address();
    long right = copy(c).address();
    long x = copy(c).address();
    long eigenvalues = copy(c).address();
    long report = copy(c).address();
    return () -> {
      int status =
          Bindings.lyapunov4j_solve(flags, c.rows(), s, t, 0, 0, eigenvalues, right, x, report);
      if (status != Bindings.STATUS_OK) {
        throw new IllegalStateException("status " + status);
      }
      return status;
    };
  }

  /** Allocated as the library allocates, and kept until the benchmark's JVM ends. */
  private static DoublePointer copy(Matrix matrix) {
    NativeLibrary.require();
    long start =
        (Bindings.lyapunov4j_allocate((long) matrix.rows() * matrix.columns() + 8) + 63) & -64;
    DoublePointer pointer =
        new DoublePointer() {
          {
            address = start;
          }
        };
    return pointer.put(matrix.toColumnMajor());
  }
}
