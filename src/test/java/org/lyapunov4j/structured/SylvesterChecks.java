package org.lyapunov4j.structured;

import static org.lyapunov4j.testing.Dense.matrix;

import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.ConvergenceException;
import org.lyapunov4j.Probes;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.Solution;
import org.lyapunov4j.Sylvester;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equilibration.BadUnits;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Precise;

/** The steady state of a model under a sine, and a moment of it, as Sylvester equations. */
final class SylvesterChecks {
  private final Case on;
  private final Model model;

  SylvesterChecks(Case on) {
    this.on = on;
    this.model = on.given;
  }

  void run() {
    List<Double> rates = SystemChecks.rates(on.physical, Oracle.poles(on.physical));
    double rate =
        rates.get(on.random.nextInt(rates.size())) * Math.pow(10, on.random.nextDouble(-2, 2));
    double angle = Math.min(rate * model.sampleTime(), 2);
    Complex turn = model.discrete() ? Complex.polar(1, angle) : new Complex(0, rate);
    check(
        new SimpleMatrix(
            new double[][] {{turn.real(), -turn.imaginary()}, {turn.imaginary(), turn.real()}}));
    check(new SimpleMatrix(new double[][] {{model.discrete() ? 1 / (1 + angle) : -rate}}));
  }

  private void check(SimpleMatrix b) {
    SimpleMatrix f = Dense.identity(b.getNumRows());
    Sylvester posed =
        model.e() != null
            ? Sylvester.generalized(matrix(model.a()), matrix(b), matrix(model.e()), matrix(f))
            : model.discrete()
                ? Sylvester.discrete(matrix(model.a()), matrix(b))
                : Sylvester.continuous(matrix(model.a()), matrix(b));
    Sylvester equation = on.badUnits ? Probes.startingFrom(posed, BadUnits.drawn(on.seed)) : posed;
    SimpleMatrix exact = solve(model, b);
    double size = Case.largest(exact);
    on.attempt(
        "Sylvester",
        () -> Probes.retries(equation),
        () -> {
          Solution solution;
          try {
            solution = equation.solve(matrix(rightSide(model, b)));
          } catch (SingularEquationException refusal) {
            if (on.badUnits) {
              throw refusal;
            }
            on.judge(
                "Sylvester",
                1,
                () ->
                    Case.largest(solve(model.withOtherLastBits(on.random), b).minus(exact)) / size);
            return;
          }
          on.compare(
              "Sylvester",
              Case.TOLERANCE,
              Dense.of(solution.x()),
              exact,
              0,
              () -> solve(model.withOtherLastBits(on.random), b));
          checkFigures(solution, exact);
        });
  }

  private void checkFigures(Solution solution, SimpleMatrix exact) {
    double size = Case.largest(exact);
    double error = Case.largest(Dense.of(solution.x()).minus(exact)) / size;
    double stated = solution.error();
    on.require(
        "Sylvester error()",
        stated >= 1 || error <= 1.5 * stated + 3e-16,
        stated + " for " + error);
    double bound = solution.accuracy().forwardError();
    on.require(
        "Sylvester accuracy()", bound >= 1 || error <= bound + 3e-16, bound + " for " + error);
    try {
      double left = Case.largest(Dense.of(solution.refined().x()).minus(exact)) / size;
      on.require("Sylvester refined()", left <= 5e-16, "an error of " + left);
    } catch (ConvergenceException refusal) {
      on.illConditioned("Sylvester refined()");
    }
  }

  private static SimpleMatrix rightSide(Model model, SimpleMatrix b) {
    SimpleMatrix c = new SimpleMatrix(model.order(), b.getNumRows());
    c.setColumn(0, model.b().getColumn(0));
    return c;
  }

  private static SimpleMatrix solve(Model model, SimpleMatrix b) {
    Precise a = Precise.of(model.a());
    Precise e = Precise.of(model.fullE());
    Precise one = Precise.identity(b.getNumRows());
    Precise c = Precise.of(rightSide(model, b));
    return (model.discrete()
            ? Precise.sylvester(a, Precise.of(b), e, one.times(-1), c)
            : Precise.sylvester(a, one, e, Precise.of(b), c))
        .rounded();
  }
}
