package org.lyapunov4j.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Weighting;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.slicot.Dico;
import org.lyapunov4j.slicot.EstimateJob;
import org.lyapunov4j.slicot.Fact;
import org.lyapunov4j.slicot.Lyapun;
import org.lyapunov4j.slicot.Slicot;
import org.lyapunov4j.slicot.SolveJob;
import org.lyapunov4j.slicot.Trans;
import org.lyapunov4j.slicot.Uplo;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Structured;
import org.lyapunov4j.testing.Weights;

/** The seeded data of a case, and the call that is timed. Both engines get the same data. */
final class Workload {
  private final Case spec;
  private final int n;
  private final Random random = new Random(1);
  private final List<Runnable> restorers = new ArrayList<>();
  private final Supplier<Object> call;
  private Matrix a;
  private Matrix e;
  private Matrix b;
  private Matrix outputs;

  Workload(Case spec, Engine engine) throws IOException {
    this.spec = spec;
    this.n = spec.n();
    if (spec.routine().equalsIgnoreCase("Sylvester")) {
      this.call = SylvesterWorkload.of(spec, engine);
      return;
    }
    if (spec.routine().equals("Riccati")) {
      this.call = RiccatiWorkload.of(spec, engine);
      return;
    }
    if (spec.routine().matches("complex|twice")) {
      this.call = ComplexWorkload.of(spec);
      return;
    }
    choosePencil();
    this.call =
        spec.model() != null
            ? gramian(engine)
            : spec.isRoutine() ? routine(Slicot.using(engine)) : other();
  }

  /** Puts back the inputs that the last call overwrote. */
  void restore() {
    restorers.forEach(Runnable::run);
  }

  Object call() {
    return call.get();
  }

  /** Of a matrix whose eigenvalues fill the unit disc. */
  static SimpleMatrix stable(SimpleMatrix g, boolean discrete) {
    return discrete ? g.scale(0.5) : g.minus(Dense.identity(g.getNumRows()).scale(2));
  }

  private void choosePencil() throws IOException {
    if (spec.model() != null) {
      StateSpace model = ModelFile.read(spec.model());
      a = model.a();
      e = model.e().equals(Matrix.identity(n)) ? null : model.e();
      outputs = model.c();
      b = model.b();
      if (e != null && spec.has("divided")) {
        a = Dense.matrix(Dense.of(e).solve(Dense.of(a)));
        b = Dense.matrix(Dense.of(e).solve(Dense.of(b)));
        e = null;
      }
      return;
    }
    SimpleMatrix g = Dense.disc(random, n);
    SimpleMatrix denseA = stable(g, spec.has("discrete"));
    SimpleMatrix denseE = Dense.identity(n).plus(0.3, Dense.disc(random, n));
    if (spec.has("condE") || spec.has("condAE")) {
      denseE = Dense.positiveDefinite(random, n, 1e8);
    }
    if (spec.has("condAE")) {
      SimpleMatrix root = Dense.positiveDefinite(random, n, 1e2);
      denseA = root.mult(denseA).mult(root);
    }
    if (spec.has("QZ")) {
      SimpleMatrix basis = Dense.positiveDefinite(random, n, 1e4);
      denseA = denseA.mult(basis);
      denseE = denseE.mult(basis);
    }
    if (spec.has("symmetric")) {
      // Like a finite-element model of heat flow.
      denseA = g.mult(g.transpose()).plus(1e-3, Dense.identity(n)).negative();
      denseE = denseE.plus(denseE.transpose()).scale(0.5);
    }
    if (spec.has("undamped")) {
      // Poles close to the axis: the Gramian has full numerical rank, and no work can be skipped.
      denseA = denseE.mult(g.minus(g.transpose()).plus(1e-3, denseA));
      denseA = spec.routine().startsWith("SB") ? denseE.solve(denseA) : denseA;
    }
    a = Dense.matrix(denseA);
    e = Dense.matrix(denseE);
    int m = spec.has("m=n") ? n : 4;
    b = Dense.matrix(spec.has("T") ? Dense.gaussian(random, n, m) : Dense.gaussian(random, m, n));
  }

  private Lyapunov equation(boolean generalized) {
    if (spec.has("discrete")) {
      return generalized ? Lyapunov.discrete(a, e) : Lyapunov.discrete(a);
    }
    return generalized ? Lyapunov.continuous(a, e) : Lyapunov.continuous(a);
  }

  /** From scratch, through the equation API. */
  private Supplier<Object> gramian(Engine engine) {
    Supplier<StateSpace> system =
        () ->
            (e == null
                    ? StateSpace.continuous(a, b, outputs)
                    : StateSpace.continuous(a, b, outputs).withE(e))
                .using(engine);
    if (spec.routine().equals("reduce")) {
      return () -> system.get().truncated(Math.min(20, n / 2));
    }
    if (spec.routine().matches("band|weights")) {
      Weighting weighting = weighting(system.get());
      return () -> system.get().truncated(Math.min(20, n / 2), weighting);
    }
    if (spec.routine().equals("peakError")) {
      return () -> system.get().truncated(20).peakError();
    }
    if (spec.routine().equals("PeakGain")) {
      return () -> system.get().peakGain();
    }
    if (spec.routine().equals("hsv")) {
      return () -> system.get().hankelSingularValues();
    }
    return () -> {
      try {
        return system.get().controllabilityFactor();
      } catch (SingularEquationException inTheGivenUnits) {
        // The reference has done all of its work by then.
        if (engine == Engine.FAST) {
          throw inTheGivenUnits;
        }
        return inTheGivenUnits;
      }
    };
  }

  /**
   * The octave above the middle rate of the plain truncation, or a band-pass for it on each input
   * and output.
   */
  private Weighting weighting(StateSpace system) {
    double[] rates =
        system.truncated(Math.min(20, n / 2)).system().poles().stream()
            .mapToDouble(pole -> Math.hypot(pole.real(), pole.imaginary()))
            .sorted()
            .toArray();
    double low = rates[rates.length / 2];
    return spec.routine().equals("band")
        ? Weighting.band(low, 2 * low)
        : Weighting.of(
            Weights.bandPass(outputs.rows(), low, 2 * low),
            Weights.bandPass(b.columns(), low, 2 * low));
  }

  private Supplier<Object> routine(Slicot slicot) {
    Dico dico = spec.has("discrete") ? Dico.DISCRETE : Dico.CONTINUOUS;
    Trans trans = spec.has("T") ? Trans.TRANSPOSE : Trans.NO_TRANSPOSE;
    Fact fact = spec.has("F") ? Fact.FACTORED : Fact.NOT_FACTORED;
    Lyapunov equation = equation(spec.routine().startsWith("SG"));
    if (spec.routine().matches("SB03[QS]D")) {
      return estimate(slicot, equation, fact);
    }
    SchurForm form = spec.has("F") ? equation.schurForm() : null;
    double[] s = form == null ? overwritten(a) : form.s().toColumnMajor();
    double[] t = form == null ? overwritten(e) : form.t().toColumnMajor();
    double[] q = form == null ? new double[n * n] : form.q().toColumnMajor();
    double[] z = form == null ? new double[n * n] : form.z().toColumnMajor();
    double[][] values = new double[3][n];
    int m = spec.has("T") ? b.columns() : b.rows();
    SimpleMatrix padded = new SimpleMatrix(Math.max(m, n), n);
    padded.insertIntoThis(0, 0, Dense.of(b));
    int ldb = padded.getNumRows();
    double[] right =
        overwritten(
            Dense.matrix(
                spec.routine().matches("SB03OD|SG03BD") ? padded : Dense.symmetric(random, n)));
    return switch (spec.routine()) {
      case "SG03BD" ->
          () ->
              slicot.sg03bd(
                  dico, fact, trans, n, m, s, n, t, n, q, n, z, n, right, ldb, values[0], values[1],
                  values[2]);
      case "SB03OD" ->
          () ->
              slicot.sb03od(dico, fact, trans, n, m, s, n, q, n, right, ldb, values[0], values[1]);
      case "SB03MD" ->
          () ->
              slicot.sb03md(
                  dico,
                  SolveJob.SOLUTION,
                  fact,
                  trans,
                  n,
                  s,
                  n,
                  q,
                  n,
                  right,
                  n,
                  values[0],
                  values[1]);
      case "SG03AD" ->
          () ->
              slicot.sg03ad(
                  dico,
                  SolveJob.SOLUTION,
                  fact,
                  trans,
                  Uplo.UPPER,
                  n,
                  s,
                  n,
                  t,
                  n,
                  q,
                  n,
                  z,
                  n,
                  right,
                  n,
                  values[0],
                  values[1],
                  values[2]);
      default -> throw new IllegalArgumentException(spec.toString());
    };
  }

  private Supplier<Object> estimate(Slicot slicot, Lyapunov equation, Fact fact) {
    SchurForm form = equation.schurForm();
    Lyapun lyapun = spec.has("R") ? Lyapun.REDUCED : Lyapun.ORIGINAL;
    Matrix rightSide = Dense.matrix(Dense.symmetric(random, n));
    Lyapunov judged =
        !spec.has("R")
            ? equation
            : spec.has("discrete") ? Lyapunov.discrete(form.s()) : Lyapunov.continuous(form.s());
    double[] x = judged.solve(rightSide).x().toColumnMajor();
    double[] c = rightSide.toColumnMajor();
    double[] original = a.toColumnMajor();
    double[] t = form.s().toColumnMajor();
    double[] u = form.q().toColumnMajor();
    return spec.has("discrete")
        ? () ->
            slicot.sb03sd(
                EstimateJob.BOTH,
                fact,
                Trans.NO_TRANSPOSE,
                Uplo.UPPER,
                lyapun,
                n,
                1,
                original,
                n,
                t,
                n,
                u,
                n,
                c,
                n,
                x,
                n)
        : () ->
            slicot.sb03qd(
                EstimateJob.BOTH,
                fact,
                Trans.NO_TRANSPOSE,
                Uplo.UPPER,
                lyapun,
                n,
                1,
                original,
                n,
                t,
                n,
                u,
                n,
                c,
                n,
                x,
                n);
  }

  private Supplier<Object> other() {
    boolean generalized = spec.has("generalized");
    double[] states = drawUnits();
    double[] rows =
        generalized ? drawUnits() : Arrays.stream(states).map(unit -> 1 / unit).toArray();
    a = scaled(rows, a, states);
    e = scaled(rows, e, states);
    Matrix c = scaled(states, Dense.matrix(Dense.symmetric(random, n)), states);
    Lyapunov equation = equation(generalized);
    return switch (spec.routine()) {
      case "dgemm" -> NativeKernels.dgemm(a, e);
      case "schur" -> NativeKernels.schur(a);
      case "dgees" -> NativeKernels.dgees(a);
      case "again" -> () -> equation.solve(c);
      case "triangular" -> NativeKernels.triangularSolve(equation.schurForm(), generalized, c);
      case "solve" -> () -> equation(generalized).solve(c);
      case "factor" -> () -> equation(generalized).factor(b);
      case "hankel" ->
          () -> {
            StateSpace system = StateSpace.continuous(a, b.transposed(), b);
            return (generalized ? system.withE(e) : system).hankelSingularValues();
          };
      case "scaling" -> ScalingCost.of(a, generalized ? e : null, c, equation.solve(c).x());
      case "check" -> ScalingCost.ofCheck(a, generalized ? e : null, c, equation.solve(c).x());
      case "error" -> {
        AtomicReference<Solution> fresh = new AtomicReference<>();
        restorers.add(() -> fresh.set(equation.solve(c)));
        yield () -> fresh.get().error();
      }
      case "refined" -> equation.solve(c)::refined;
      case "sharp", "accuracy" -> {
        Matrix x = equation.solve(c).x();
        Estimator estimator = spec.routine().equals("sharp") ? Estimator.SHARP : Estimator.SLICOT;
        yield () -> equation.accuracy(c, x, estimator);
      }
      default -> throw new IllegalArgumentException(spec.toString());
    };
  }

  private double[] drawUnits() {
    return random
        .doubles(n, -9, 9)
        .map(power -> spec.has("units") ? Math.pow(10, power) : 1)
        .toArray();
  }

  private static Matrix scaled(double[] rows, Matrix matrix, double[] columns) {
    return Dense.matrix(
        Structured.of(rows.length, (i, j) -> matrix.get(i, j) * (rows[i] * columns[j])));
  }

  private double[] overwritten(Matrix matrix) {
    double[] original = matrix.toColumnMajor();
    double[] working = Arrays.copyOf(original, original.length);
    restorers.add(() -> System.arraycopy(original, 0, working, 0, original.length));
    return working;
  }
}
