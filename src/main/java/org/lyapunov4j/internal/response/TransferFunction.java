package org.lyapunov4j.internal.response;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.Equilibration;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.schur.SchurSolver;
import org.lyapunov4j.internal.solvers.ScalingSearch;
import org.lyapunov4j.internal.spectrum.Poles;
import org.lyapunov4j.internal.spectrum.TestPoints;

/**
 * The values of {@code C (z E - A) \ B}, each checked against the matrices as they were given. The
 * Schur form serves all points. One that fails gets Gaussian elimination, with a scaling of its
 * own.
 */
public final class TransferFunction {

  /**
   * The relative error that the residual may add to a value, beyond the effect of the last bits of
   * the data. A converged refinement leaves a few hundred eps at most.
   */
  private static final double OF_ITSELF = 1e-13;

  /**
   * A value that is zero has no digits of its own. It may have the error of a value that is 1e-11
   * of the peak of its channel.
   */
  private static final double OF_PEAK = 1e-24;

  /** A value is returned if its error ratio is within this, which is an error of 1e-10. */
  private static final double LIMIT = 1e3;

  /** A form with this contraction has kept half of the digits. */
  private static final double GOOD_CONTRACTION = 1e-8;

  private final Realization system;
  private final SchurCache forms;
  private final Engine engine;
  private final Lazy<double[]> peaks = new Lazy<>(this::findPeaks);

  /** The forms are those of the system's pencil. */
  public TransferFunction(Realization system, SchurCache forms, Engine engine) {
    this.system = system;
    this.forms = forms;
    this.engine = engine;
  }

  /** For a system that shares its Schur form with nothing else. */
  static TransferFunction of(Realization system) {
    return new TransferFunction(system, new SchurCache(system.pencil(), null), Engine.FAST);
  }

  /** The same for inputs that are mixtures of these. */
  TransferFunction withInputs(Block mixture) {
    return new TransferFunction(system.withInputs(mixture), forms, engine);
  }

  /** The values at one point. */
  final class Sample implements ScalingSearch.Candidate {
    final Response response;
    private final ScaleFactors scaling;

    Sample(Response response, ScaleFactors scaling) {
      this.response = response;
      this.scaling = scaling;
    }

    Complex withD(int channel) {
      return response.value(channel).plus(new Complex(system.d().data()[channel], 0));
    }

    /** What the data's last bits and the backward error can do to that value. */
    double error(int channel) {
      return response.noise(channel)
          + response.uncertainty(channel)
          + Math.ulp(system.d().data()[channel]);
    }

    @Override
    public double errorRatio() {
      // The estimate of the noise drowns in rounding errors where the value itself does.
      return worst(
          channel ->
              response.noise(channel) < response.value(channel).modulus()
                  ? response.noise(channel)
                  : 0);
    }

    /** The same for a value that may be zero. */
    double besidePeak() {
      double own = worst(response::noise);
      return own <= 1
          ? own
          : worst(channel -> response.noise(channel) + OF_PEAK * peaks.get()[channel]);
    }

    @Override
    public boolean isAcceptable() {
      return besidePeak() <= LIMIT;
    }

    /** Whether refinement has failed with a poor solver, which has then also made the figures. */
    boolean isInDoubt() {
      return response.contraction() > GOOD_CONTRACTION
          && IntStream.range(0, response.channels()).anyMatch(k -> response.uncertainty(k) != 0);
    }

    private double worst(IntToDoubleFunction floor) {
      if (!(response.contraction() <= Poles.RESOLVED)) {
        return Double.POSITIVE_INFINITY;
      }
      double worst = 0;
      for (int k = 0; k < response.channels(); k++) {
        double modulus = response.value(k).modulus();
        if (!Double.isFinite(modulus)) {
          return Double.POSITIVE_INFINITY;
        }
        if (response.uncertainty(k) != 0) {
          double allowed = OF_ITSELF * modulus + floor.applyAsDouble(k);
          worst = Math.max(worst, response.uncertainty(k) / allowed);
        }
      }
      return worst;
    }

    @Override
    public Optional<Sides<ScaleFactors>> suggestion() {
      Pencil pencil = system.pencil();
      Response states =
          Response.byElimination(
              pencil.a(),
              pencil.e(),
              scaling.stateFactors(),
              system.b(),
              identity(),
              response.point());
      return Optional.of(
          Sides.both(
              Equilibration.ofStates(
                  pencil, scaling, sizes(List.of(states)), response.point().modulus())));
    }
  }

  /**
   * The values at each point, D included, with a column for the real parts and one for the
   * imaginary parts. A channel that has a pole at the point is infinite. Unless they are wanted
   * {@code toOwnDigits}, values far under the peak of their channel get no second try.
   */
  public Block at(List<Complex> points, Supplier<Poles> poles, boolean toOwnDigits) {
    int channels = system.d().data().length;
    Block values = Block.zeros(channels, 2 * points.size());
    List<Sample> samples = channels == 0 ? List.of() : sample(points, toOwnDigits);
    for (int k = 0; k < samples.size(); k++) {
      Sample sample = samples.get(k);
      List<Complex> found =
          sample.isAcceptable()
              ? IntStream.range(0, channels).mapToObj(sample.response::value).toList()
              : atPole(sample, poles);
      for (int i = 0; i < channels; i++) {
        values.data()[i + 2 * k * channels] = found.get(i).real() + system.d().data()[i];
        values.data()[i + (2 * k + 1) * channels] = found.get(i).imaginary();
      }
    }
    return values;
  }

  private List<Complex> atPole(Sample sample, Supplier<Poles> poles) {
    return (sample.response.isSingularByData()
            ? ValueAtPole.find(this, poles.get(), sample.response.point())
            : Optional.<List<Complex>>empty())
        .orElseThrow(
            () ->
                ScalingSearch.failure(
                    "The response at "
                        + (system.pencil().discrete() ? "z" : "s")
                        + " = "
                        + new Eigenvalue(
                            sample.response.point().real(),
                            sample.response.point().imaginary(),
                            1)));
  }

  /** The best that any scaling gives, which may not be acceptable. */
  List<Sample> sample(List<Complex> points) {
    return sample(points, false);
  }

  private List<Sample> sample(List<Complex> points, boolean toOwnDigits) {
    return byForm(points).stream()
        .map(
            first ->
                !first.isInDoubt()
                        && (first.errorRatio() <= 1 || (!toOwnDigits && first.besidePeak() <= 1))
                    ? first
                    : improve(first))
        .toList();
  }

  private List<Sample> byForm(List<Complex> points) {
    SchurSolver first = forms.first(engine);
    return respond(first.triangularForm(), system.c(), points).stream()
        .map(response -> new Sample(response, first.scaleFactors().left()))
        .toList();
  }

  private List<Response> respond(SchurFactors form, Block c, List<Complex> points) {
    return Response.byForm(system.pencil().a(), system.pencil().e(), form, system.b(), c, points);
  }

  private Sample improve(Sample byForm) {
    Complex point = byForm.response.point();
    SchurSolver own =
        forms.scaledBy(Sides.both(Equilibration.atRate(system.pencil(), point.modulus())));
    Sample first = eliminate(own, point);
    // No scaling helps at a pole, and the elimination has only confirmed it.
    if (first.response.isSingularByData() && !first.isAcceptable() && !byForm.isAcceptable()) {
      return first;
    }
    forms.countRetry();
    Sample best =
        ScalingSearch.best(first, own, forms, other -> Optional.of(eliminate(other, point)));
    return best.isAcceptable() || !byForm.isAcceptable() ? best : byForm;
  }

  private Sample eliminate(SchurSolver solver, Complex point) {
    ScaleFactors scaling = solver.scaleFactors().left();
    Pencil pencil = system.pencil();
    return new Sample(
        Response.byElimination(
            pencil.a(), pencil.e(), scaling.stateFactors(), system.b(), system.c(), point),
        scaling);
  }

  /** What the data's last bits and the backward error can do to all channels together. */
  public double errorAt(Complex point) {
    Sample sample = sample(List.of(point)).get(0);
    return IntStream.range(0, sample.response.channels()).mapToDouble(sample::error).sum();
  }

  /** Those of the poles that the first form has. */
  public List<Complex> testPoints() {
    return TestPoints.of(forms.first(engine).eigenvalues(), system.pencil().boundary());
  }

  private double[] findPeaks() {
    return peaksAt(testPoints());
  }

  /** A gain that some channel is sure to reach at one of the points, without D. */
  public double largestValue(List<Complex> points) {
    return Arrays.stream(peaksAt(points)).max().orElse(0);
  }

  private double[] peaksAt(List<Complex> points) {
    double[] found = new double[system.d().data().length];
    for (Sample sample : byForm(points)) {
      for (int k = 0; sample.response.contraction() <= Poles.RESOLVED && k < found.length; k++) {
        double least = sample.response.value(k).modulus() - sample.response.uncertainty(k);
        found[k] = least > found[k] ? least : found[k];
      }
    }
    return found;
  }

  /** A scaling under which the states respond about equally at the points. */
  public Sides<ScaleFactors> scalingOfStates(SchurSolver used, List<Complex> points) {
    double[] sizes = sizes(respond(used.triangularForm(), identity(), points));
    double rate = points.get(points.size() / 2).modulus();
    return Sides.both(
        Equilibration.ofStates(system.pencil(), used.scaleFactors().left(), sizes, rate));
  }

  private Block identity() {
    return Block.identity(system.order());
  }

  private double[] sizes(List<Response> states) {
    double[] sizes = new double[system.order()];
    for (Response each : states) {
      for (int k = 0; k < each.channels(); k++) {
        double size = each.value(k).modulus();
        if (size > sizes[k % sizes.length] && Double.isFinite(size)) {
          sizes[k % sizes.length] = size;
        }
      }
    }
    return sizes;
  }

  public Realization system() {
    return system;
  }
}
