package org.lyapunov4j.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.cli.results.Report.Problem;
import org.lyapunov4j.cli.results.SolvedResult;
import org.lyapunov4j.cli.results.SolvedResult.Asked;
import org.lyapunov4j.complex.ComplexLyapunov;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.models.Interpretation;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import picocli.CommandLine.Option;

/** The options that pose one equation. */
abstract class EquationCommand extends MatrixCommand {
  static final String FILES =
      "%nA FILE is .mat, .mtx, .npy, .npz, JSON or text, gzipped or not, or - for standard input."
          + " FILE:NAME picks a variable; the default name is the option's letter.";

  static final String ESTIMATE =
      "Measure the error, and estimate the separation, the condition and an error bound.";

  @Option(names = "-A", paramLabel = "FILE", required = true, description = "The state matrix.")
  String fileA = "";

  @Option(
      names = "--transpose",
      description = "Take op(K) = K', which for complex data is the conjugate transpose.")
  boolean transpose;

  @Option(names = "--estimate", arity = "0..1", paramLabel = "slicot|sharp", description = ESTIMATE)
  @Nullable String estimate;

  /** C or B, with its shape checked against the order. */
  abstract Operand rightSide(Inputs inputs, int order) throws IOException;

  abstract SolvedResult compute(Lyapunov equation, Matrix rightSide, Asked asked);

  abstract SolvedResult compute(ComplexLyapunov equation, ComplexMatrix rightSide, Asked asked);

  /** The job for either engine. Without an E that is null. */
  Function<Engine, SolvedResult> job(
      Inputs inputs,
      Operand a,
      @Nullable Operand e,
      Operand rightSide,
      TimeDomain time,
      Asked asked)
      throws IOException {
    Entries ofA = a.entries();
    Entries ofE = e == null ? null : e.entries();
    Entries right = rightSide.entries();
    if (Entries.anyComplex(ofA, ofE, right)) {
      ComplexLyapunov equation =
          equation(ofA.complex(), ofE == null ? null : ofE.complex(), time.isDiscrete());
      return chosen -> compute(equation.using(chosen), right.complex(), asked);
    }
    Lyapunov equation = equation(ofA.real(), ofE == null ? null : ofE.real(), time.isDiscrete());
    return chosen -> compute(equation.using(chosen), right.real(), asked);
  }

  @Override
  final Problem<SolvedResult> pose(Inputs inputs) throws IOException {
    Estimator estimator =
        switch (estimate == null ? "" : estimate.toLowerCase(Locale.ROOT)) {
          case "" -> null;
          case "slicot" -> Estimator.SLICOT;
          case "sharp" -> Estimator.SHARP;
          default ->
              throw new InvalidInputException(
                  "--estimate", 0, "is '" + estimate + "', but must be slicot or sharp");
        };
    Operand a = inputs.operand(fileA, "A");
    int n = a.shape().requireSquare("A");
    Operand e = inputs.descriptor(fileE, "E", n);
    Operand right = rightSide(inputs, n);
    // The file's sample time makes the equation discrete, as it does the model.
    TimeDomain time = inputs.timeDomain(fileA, timeChoice());
    inputs.warnOfUnused(fileA, n, fileE == null ? "D" : "DE");
    Asked asked = new Asked(estimate != null, estimate != null, estimator);
    return new Problem<>(
        job(inputs, a, e, right, time, asked), new Interpretation(time, e != null));
  }

  private Lyapunov equation(Matrix a, @Nullable Matrix e, boolean isDiscrete) {
    Lyapunov equation;
    if (e == null) {
      equation = isDiscrete ? Lyapunov.discrete(a) : Lyapunov.continuous(a);
    } else {
      equation = isDiscrete ? Lyapunov.discrete(a, e) : Lyapunov.continuous(a, e);
    }
    return transpose ? equation.transposed() : equation;
  }

  private ComplexLyapunov equation(ComplexMatrix a, @Nullable ComplexMatrix e, boolean isDiscrete) {
    ComplexLyapunov equation;
    if (e == null) {
      equation = isDiscrete ? ComplexLyapunov.discrete(a) : ComplexLyapunov.continuous(a);
    } else {
      equation = isDiscrete ? ComplexLyapunov.discrete(a, e) : ComplexLyapunov.continuous(a, e);
    }
    return transpose ? equation.adjoint() : equation;
  }
}
