package org.lyapunov4j.cli.examples;

import static org.lyapunov4j.cli.examples.FortranOutput.fixed;
import static org.lyapunov4j.cli.examples.FortranOutput.scientific;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.calls.DenseCall;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.slicot.Dico;
import org.lyapunov4j.slicot.EstimateJob;
import org.lyapunov4j.slicot.EstimateResult;
import org.lyapunov4j.slicot.Fact;
import org.lyapunov4j.slicot.FactorResult;
import org.lyapunov4j.slicot.Lyapun;
import org.lyapunov4j.slicot.Slicot;
import org.lyapunov4j.slicot.SolveJob;
import org.lyapunov4j.slicot.SolveResult;
import org.lyapunov4j.slicot.Trans;
import org.lyapunov4j.slicot.Uplo;

/** The input order and the output layout of SLICOT's six example programs. */
public final class ExampleProgram {
  private final Routine routine;
  private final Slicot slicot;
  private final ListDirectedInput in;
  private final PrintWriter out;
  private final int n;
  private final int ld;
  private final double[] real;
  private final double[] imaginary;
  private final double[] beta;
  private boolean titled;

  /** Those that have one. */
  public enum Routine {
    SB03MD,
    SB03OD,
    SB03QD,
    SB03SD,
    SG03AD,
    SG03BD
  }

  public ExampleProgram(Routine routine, Slicot slicot, ListDirectedInput in, PrintWriter out)
      throws IOException {
    this.routine = routine;
    this.slicot = slicot;
    this.in = in;
    this.out = out;
    this.n = in.size("N");
    this.ld = Math.max(1, n);
    this.real = new double[n];
    this.imaginary = new double[n];
    this.beta = new double[n];
  }

  public void run() throws IOException {
    switch (routine) {
      case SB03MD -> solveStandard();
      case SG03AD -> solveGeneralized();
      case SB03OD, SG03BD -> factor();
      case SB03QD, SB03SD -> estimate();
    }
  }

  private void solveStandard() throws IOException {
    Dico dico = dico();
    Fact fact = fact();
    SolveJob job = solveJob();
    Trans trans = trans();
    double[] a = square("A");
    double[] u = basis("U", fact);
    double[] x = rightSide("C", job);
    SolveResult result =
        call(
            routine,
            () -> slicot.sb03md(dico, job, fact, trans, n, a, ld, u, ld, x, ld, real, imaginary));
    if (job != SolveJob.SEPARATION) {
      printMatrix(" The solution matrix X is ", x);
      printFigure("Scaling factor", OptionalDouble.of(result.scale()));
    }
    printFigure("Estimated separation", result.sep());
    printFigure("Estimated forward error bound", result.ferr());
  }

  private void solveGeneralized() throws IOException {
    SolveJob job = solveJob();
    Dico dico = dico();
    Fact fact = fact();
    Trans trans = trans();
    Uplo uplo = uplo();
    double[] a = square("A");
    double[] e = square("E");
    double[] q = basis("Q", fact);
    double[] z = basis("Z", fact);
    double[] x = rightSide("Y", job);
    SolveResult result =
        call(
            routine,
            () ->
                slicot.sg03ad(
                    dico, job, fact, trans, uplo, n, a, ld, e, ld, q, ld, z, ld, x, ld, real,
                    imaginary, beta));
    result.sep().ifPresent(sep -> out.println(" SEP =   " + scientific(sep)));
    result.ferr().ifPresent(ferr -> out.println(" FERR =  " + scientific(ferr)));
    if (job != SolveJob.SEPARATION) {
      out.println(" SCALE = " + scientific(result.scale()));
      out.println();
      printMatrix(" The solution matrix X is ", x);
    }
  }

  private void factor() throws IOException {
    boolean generalized = routine == Routine.SG03BD;
    int m = in.size("M");
    Dico dico = dico();
    Fact fact = fact();
    Trans trans = trans();
    double[] a = square("A");
    double[] e = generalized ? square("E") : new double[0];
    double[] q = basis("Q", fact);
    double[] z = generalized ? basis("Z", fact) : new double[0];
    boolean transposed = trans == Trans.TRANSPOSE;
    int rows = transposed ? n : m;
    int columns = transposed ? m : n;
    int ldb = Math.max(ld, rows);
    Block given = new Block(in.matrix("B", rows, columns), rows, columns);
    double[] b = Block.zeros(ldb, Math.max(n, columns)).put(0, 0, given).data();
    in.finish();
    FactorResult result =
        call(
            routine,
            () ->
                generalized
                    ? slicot.sg03bd(
                        dico, fact, trans, n, m, a, ld, e, ld, q, ld, z, ld, b, ldb, real,
                        imaginary, beta)
                    : slicot.sb03od(
                        dico, fact, trans, n, m, a, ld, q, ld, b, ldb, real, imaginary));
    double[] u = new Block(b, n, n, ldb).copy().data();
    if (generalized) {
      out.println(" SCALE = " + fixed(result.scale()));
      out.println();
      printMatrix(" The Cholesky factor U of the solution matrix is", u);
      return;
    }
    out.println(" The transpose of the Cholesky factor U is ");
    FortranOutput.matrix(out, n, u, true);
    out.println();
    printMatrix(
        " The solution matrix X = op(U)'*op(U) is ",
        new DenseCall(Flags.NONE.with(Flag.TRANSPOSED, transposed))
            .square(new Block(u, n, n))
            .data());
    printFigure("Scaling factor", OptionalDouble.of(result.scale()));
  }

  private void estimate() throws IOException {
    EstimateJob job =
        in.flag(
            "JOB",
            "CEB",
            List.of(EstimateJob.CONDITION, EstimateJob.ERROR_BOUND, EstimateJob.BOTH));
    Fact fact = fact();
    Trans trans = trans();
    Uplo uplo = uplo();
    Lyapun lyapun = in.flag("LYAPUN", "OR", List.of(Lyapun.ORIGINAL, Lyapun.REDUCED));
    double[] t = square("A");
    double[] u = basis("U", fact);
    double[] c = square("C");
    in.finish();
    fillUnreferenced(uplo, c, fact, t);
    double[] a = fact == Fact.FACTORED ? congruence(u, t, true) : t.clone();
    double[] x = c.clone();
    boolean discrete = routine == Routine.SB03SD;
    Dico dico = discrete ? Dico.DISCRETE : Dico.CONTINUOUS;
    Supplier<SolveResult> solve =
        () ->
            slicot.sb03md(
                dico, SolveJob.SOLUTION, fact, trans, n, t, ld, u, ld, x, ld, real, imaginary);
    double scale = call(Routine.SB03MD, solve).scale();
    printMatrix(" The solution matrix X is", x);
    // The reduced equation has other C and X.
    double[] d = lyapun == Lyapun.REDUCED ? congruence(u, c, false) : c;
    double[] y = lyapun == Lyapun.REDUCED ? congruence(u, x, false) : x;
    Fact known = Fact.FACTORED;
    EstimateResult result =
        call(
            routine,
            () ->
                discrete
                    ? slicot.sb03sd(
                        job, known, trans, uplo, lyapun, n, scale, a, ld, t, ld, u, ld, d, ld, y,
                        ld)
                    : slicot.sb03qd(
                        job, known, trans, uplo, lyapun, n, scale, a, ld, t, ld, u, ld, d, ld, y,
                        ld));
    printFigure("Scaling factor", OptionalDouble.of(scale));
    printFigure("Estimated separation", result.sep());
    printFigure("Estimated reciprocal condition number", result.rcond());
    printFigure("Estimated error bound", result.ferr());
  }

  /** Mirrors the given triangle of C, and clears what lies under a supplied Schur form. */
  private void fillUnreferenced(Uplo uplo, double[] c, Fact fact, double[] t) {
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        c[i + j * n] = uplo == Uplo.UPPER ? c[j + i * n] : c[i + j * n];
        c[j + i * n] = c[i + j * n];
        t[i + j * n] = fact == Fact.FACTORED && i > j + 1 ? 0 : t[i + j * n];
      }
    }
  }

  private <T> T call(Routine called, Supplier<T> invocation) {
    if (!titled) {
      out.println(" " + routine + " EXAMPLE PROGRAM RESULTS");
      out.println();
      titled = true;
    }
    try {
      return invocation.get();
    } catch (LyapunovException failure) {
      if (failure.info() != 0) {
        String gap = routine == Routine.SB03QD || routine == Routine.SB03SD ? "" : " ";
        out.printf(Locale.ROOT, " INFO on exit from %s =%s%2d%n", called, gap, failure.info());
      }
      throw failure;
    }
  }

  private void printMatrix(String title, double[] values) {
    out.println(title);
    FortranOutput.matrix(out, n, values, false);
  }

  private void printFigure(String name, OptionalDouble value) {
    if (value.isPresent()) {
      out.println();
      out.println(" " + name + " = " + fixed(value.getAsDouble()));
    }
  }

  private Dico dico() throws IOException {
    return in.flag("DICO", "CD", List.of(Dico.CONTINUOUS, Dico.DISCRETE));
  }

  private Fact fact() throws IOException {
    return in.flag("FACT", "NF", List.of(Fact.NOT_FACTORED, Fact.FACTORED));
  }

  private Trans trans() throws IOException {
    return in.flag("TRANS", "NTC", List.of(Trans.NO_TRANSPOSE, Trans.TRANSPOSE, Trans.TRANSPOSE));
  }

  private Uplo uplo() throws IOException {
    return in.flag("UPLO", "UL", List.of(Uplo.UPPER, Uplo.LOWER));
  }

  private SolveJob solveJob() throws IOException {
    return in.flag("JOB", "XSB", List.of(SolveJob.SOLUTION, SolveJob.SEPARATION, SolveJob.BOTH));
  }

  private double[] square(String name) throws IOException {
    return in.matrix(name, n, n);
  }

  private double[] basis(String name, Fact fact) throws IOException {
    return fact == Fact.FACTORED ? square(name) : new double[n * n];
  }

  /** The last matrix of the file, which a request for the separation alone may leave out. */
  private double[] rightSide(String name, SolveJob job) throws IOException {
    double[] values = job != SolveJob.SEPARATION || in.hasMore() ? square(name) : new double[0];
    in.finish();
    return values;
  }

  /** U'MU, or U M U' if it goes {@code back}. */
  private double[] congruence(double[] u, double[] m, boolean back) {
    Matrix basis = Matrix.ofColumnMajor(n, n, u);
    Matrix right = back ? basis.transposed() : basis;
    return right.transposed().times(Matrix.ofColumnMajor(n, n, m)).times(right).toColumnMajor();
  }
}
