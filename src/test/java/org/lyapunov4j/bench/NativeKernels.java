package org.lyapunov4j.bench;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.LongPointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.loading.BlasGate;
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

  /** The whole native reduction, with its checks. Both it and DGEES start with a copy of A. */
  static Supplier<Object> schur(Matrix a) {
    return admitted(
        reduction(
            a,
            (s, q, values, report) ->
                Bindings.lyapunov4j_schur(0, a.rows(), s, 0, q, 0, values, report)));
  }

  static Supplier<Object> dgees(Matrix a) {
    NativeLibrary.require();
    int[] n = {a.rows()};
    int[] length = {80 * a.rows() + 10_000};
    Pointer work = new Pointer(Bindings.lyapunov4j_allocate(length[0]));
    Function dgees = Function.getFunction("libopenblas.so.0", "dgees_");
    return reduction(
        a,
        (s, q, real, imaginary) -> {
          int[] info = {0};
          dgees.invokeVoid(
              new Object[] {
                "V",
                "N",
                null,
                n,
                new Pointer(s),
                n,
                new int[1],
                new Pointer(real),
                new Pointer(imaginary),
                new Pointer(q),
                n,
                work,
                length,
                null,
                info,
                1L,
                1L
              });
          return info[0];
        });
  }

  private interface Reduction {
    int run(long s, long q, long first, long second);
  }

  private static Supplier<Object> reduction(Matrix a, Reduction reduction) {
    double[] original = a.toColumnMajor();
    DoublePointer s = copy(a);
    long[] others = LongStream.generate(() -> copy(a).address()).limit(3).toArray();
    return () ->
        requireOk(reduction.run(s.put(original).address(), others[0], others[1], others[2]));
  }

  /** Only a caller that has passed the gate gets helper threads. */
  private static Supplier<Object> admitted(Supplier<Object> call) {
    return () -> {
      BlasGate.enter();
      try {
        return call.get();
      } finally {
        BlasGate.leave();
      }
    };
  }

  private static Object requireOk(int status) {
    if (status != Bindings.STATUS_OK) {
      throw new IllegalStateException("status " + status);
    }
    return status;
  }

  /**
   * The whole native driver on the reduced equation: with its checks, its scaling and its
   * workspace.
   */
  static Supplier<Object> triangularSolve(SchurForm form, boolean generalized, Matrix c) {
    int flags =
        Bindings.FLAG_FORM_SUPPLIED
            | Bindings.FLAG_TRIANGULAR
            | Bindings.FLAG_WANT_SOLUTION
            | (generalized ? Bindings.FLAG_GENERALIZED : 0);
    long s = copy(form.s()).address();
    long t = copy(form.t()).address();
    long right = copy(c).address();
    long x = copy(c).address();
    long eigenvalues = copy(c).address();
    long report = copy(c).address();
    return admitted(
        () ->
            requireOk(
                Bindings.lyapunov4j_solve(
                    flags, c.rows(), s, t, 0, 0, eigenvalues, right, x, report)));
  }

  /** The same for {@code S X + X T = C}. */
  static Supplier<Object> triangularSylvester(Matrix s, Matrix t, Matrix c) {
    int flags = Bindings.FLAG_FORM_SUPPLIED | Bindings.FLAG_TRIANGULAR;
    DoublePointer sides = copy(c);
    new LongPointer(sides)
        .put(
            flags | Bindings.FLAG_TRANSPOSED,
            s.rows(),
            0,
            0,
            copy(s).address(),
            0,
            0,
            0,
            copy(s).address(),
            flags,
            t.rows(),
            0,
            0,
            copy(t).address(),
            0,
            0,
            0,
            copy(t).address());
    long[] at = LongStream.generate(() -> copy(c).address()).limit(3).toArray();
    return admitted(
        () -> requireOk(Bindings.lyapunov4j_sylvester_solve(sides.address(), at[0], at[1], at[2])));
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
