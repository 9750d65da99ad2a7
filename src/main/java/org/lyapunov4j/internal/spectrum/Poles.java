package org.lyapunov4j.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Response;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equilibration.Equilibration;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.ScalingSearch;

/**
 * The eigenvalues of a triangular form, checked against the pencil as it was given. At a small
 * distance from each, {@link Response#contraction} is its error over that distance.
 */
public final class Poles implements ScalingSearch.Candidate {

  /**
   * The contraction is a sample of a pole's error over its distance from the point. Under this
   * value the error is less than that distance, even if the sample is several times too small.
   */
  public static final double RESOLVED = 1.0 / 8;

  /**
   * The target for each pole, relative to the largest. It leaves a digit under the 1e-10 that poles
   * are held to.
   */
  private static final double OF_LARGEST = 1e-11;

  /**
   * A slow pole must also have four digits of its own, or it could not be told from an integrator.
   */
  private static final double OF_ITSELF = 1e-4;

  /**
   * A pole that misses those may be this many times worse than the last bits of the data make it,
   * since the QR algorithm rounds each entry many times.
   */
  private static final double OVER_DATA = 100;

  /** A pole is returned if it has half of the digits of the largest. */
  private static final double LIMIT_OF_LARGEST = 1e-8;

  /** It is also returned if it is within this multiple of the effect of the last bits. */
  private static final double LIMIT_OVER_DATA = 1e4;

  /**
   * At a distance d from a pole of multiplicity k the solves grow as d^-k, and can overflow. The
   * point then moves off to these multiples of its first distance. They step from 1e-11 of the
   * largest pole to ten times it, and ever more finely, since it takes a higher k to overflow
   * there.
   */
  private static final double[] DISTANCE_MULTIPLES = {1, 1e4, 1e7, 1e9, 3e10, 1e12};

  /** A figure above this says only that the solves are on their way to overflow. */
  private static final double OVERFLOWING = 1e60;

  /**
   * If the contraction far from all poles is within this, the form gives the response to the target
   * of {@link Agreement}.
   */
  private static final double BACKWARD_STABLE = 1e-11;

  /** So many poles are checked before the others. */
  private static final int SAMPLE = 16;

  /** Off the real axis, and along no line that a pattern of poles is likely to follow. */
  private static final double DIRECTION = 1;

  private final Pencil pencil;
  private final SchurFactors form;
  private final List<Eigenvalue> values;
  private final double largest;
  private final List<Response> far;
  private final Check check;

  /**
   * @param radii for each pole, a distance within which it is known, which may be infinite
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Check(double[] radii, double errorRatio) {}

  public Poles(Pencil pencil, SchurFactors form) {
    this.pencil = pencil;
    this.form = form;
    this.values = form.eigenvalues();
    double[] moduli =
        values.stream()
            .mapToDouble(value -> Complex.of(value).modulus())
            .filter(modulus -> modulus > 0 && Double.isFinite(modulus))
            .sorted()
            .toArray();
    double top = moduli.length > 0 ? moduli[moduli.length - 1] : rateOf(pencil);
    double smallest = moduli.length > 0 ? moduli[0] : top;
    this.largest = top;
    this.far = contractionsAt(TestPoints.of(values, pencil.boundary()));
    this.check =
        checkAt(
            modulus -> Math.min(OF_LARGEST * top, OF_ITSELF * Math.max(smallest, modulus)),
            OVER_DATA);
  }

  /** The best that any scaling gives. They may not be acceptable. */
  static Poles of(SchurCache forms) {
    Poles plain = new Poles(forms.pencil(), forms.first().triangularForm());
    return search(
        plain
            .deflated(forms)
            .filter(deflated -> deflated.errorRatio() <= Math.max(1, plain.errorRatio()))
            .orElse(plain),
        forms);
  }

  private static Poles search(Poles first, SchurCache forms) {
    return ScalingSearch.best(
        first,
        forms.first(),
        forms,
        other -> Optional.of(new Poles(forms.pencil(), other.triangularForm())));
  }

  /** The eigenvalues, if they have passed. */
  public List<Eigenvalue> checked() {
    return ScalingSearch.accepted("The computation of the eigenvalues", this).values;
  }

  public List<Eigenvalue> values() {
    return values;
  }

  public SchurFactors form() {
    return form;
  }

  /** A distance within which pole k is known, which may be infinite. */
  double radius(int k) {
    return check.radii[k];
  }

  /** How well the form and the data determine {@code z E - A} at each point. */
  List<Response> contractionsAt(List<Complex> points) {
    List<Complex> distinct = points.stream().distinct().toList();
    List<Response> found = Response.contractions(pencil.a(), pencil.e(), form, distinct);
    Map<Complex, Response> byPoint = new HashMap<>();
    IntStream.range(0, distinct.size()).forEach(k -> byPoint.put(distinct.get(k), found.get(k)));
    return points.stream().map(point -> Objects.requireNonNull(byPoint.get(point))).toList();
  }

  @Override
  public double errorRatio() {
    return check.errorRatio;
  }

  /**
   * The poles of a strong flow move far under rounding errors with any scaling, and yet all
   * together they give the model's response. Such a form is as good as double precision allows.
   */
  @Override
  public boolean isAcceptable() {
    return errorRatio() <= 1
        || far.stream().allMatch(each -> each.contraction() <= BACKWARD_STABLE)
        || checkAt(modulus -> LIMIT_OF_LARGEST * largest, LIMIT_OVER_DATA).errorRatio <= 1;
  }

  /** Whether every pole is within a tenth of its limit, whatever the last bits may excuse. */
  boolean areResolved() {
    double distance = LIMIT_OF_LARGEST / 10 * largest;
    return (errorRatio() <= 1 && Arrays.stream(check.radii).allMatch(radius -> radius <= distance))
        || Arrays.stream(checkAt(modulus -> Math.min(distance, OF_ITSELF * modulus), 0).radii)
            .allMatch(radius -> radius <= distance);
  }

  /** A check that fails costs most, so a sample of the poles comes first. */
  private Check checkAt(DoubleUnaryOperator distanceByModulus, double overData) {
    int n = values.size();
    int stride = (n + SAMPLE - 1) / SAMPLE;
    double[] radii = new double[n];
    Arrays.fill(radii, Double.POSITIVE_INFINITY);
    // Near a pole its own error dominates, so points far from all poles are checked too.
    double errorRatio = errorRatioOf(far, overData);
    for (boolean inSample : new boolean[] {true, false}) {
      if (inSample || errorRatio <= 1) {
        int[] chosen = IntStream.range(0, n).filter(k -> (k % stride == 0) == inSample).toArray();
        errorRatio =
            Math.max(errorRatio, errorRatioOf(near(chosen, distanceByModulus, radii), overData));
      }
    }
    return new Check(radii, errorRatio);
  }

  /** The figures near some poles. Sets the radii of those that are resolved. */
  private List<Response> near(int[] chosen, DoubleUnaryOperator distanceByModulus, double[] radii) {
    List<Response> all = new ArrayList<>();
    int[] open = chosen;
    for (int round = 0; open.length > 0; round++) {
      double multiple = DISTANCE_MULTIPLES[round];
      IntToDoubleFunction distance =
          k ->
              multiple
                  * distanceByModulus.applyAsDouble(
                      isFinite(values.get(k)) ? Complex.of(values.get(k)).modulus() : largest);
      List<Response> found =
          contractionsAt(
              IntStream.of(open)
                  .mapToObj(k -> near(values.get(k), distance.applyAsDouble(k)))
                  .toList());
      IntStream.Builder again = IntStream.builder();
      for (int i = 0; i < open.length; i++) {
        if (overflows(found.get(i)) && round + 1 < DISTANCE_MULTIPLES.length) {
          again.add(open[i]);
        } else {
          all.add(found.get(i));
        }
        if (found.get(i).contraction() <= RESOLVED) {
          radii[open[i]] = distance.applyAsDouble(open[i]);
        }
      }
      open = again.build().toArray();
    }
    return all;
  }

  private double errorRatioOf(List<Response> figures, double overData) {
    if (figures.stream().anyMatch(Poles::overflows)) {
      return Double.POSITIVE_INFINITY;
    }
    double errorRatio = errorRatioWith(figures, overData);
    return errorRatio > 1 || isConfirmed(figures) ? errorRatio : errorRatioWith(figures, 0);
  }

  private static double errorRatioWith(List<Response> figures, double overData) {
    return figures.stream()
        .mapToDouble(
            each -> each.contraction() / Math.max(RESOLVED, overData * each.dataContraction()))
        .max()
        .orElse(0);
  }

  /**
   * A form that is singular where the pencil is not makes the data look ill conditioned too. So at
   * the worst point Gaussian elimination, which does not use the form, must confirm it.
   */
  private boolean isConfirmed(List<Response> figures) {
    return figures.stream()
        .filter(each -> each.contraction() > RESOLVED)
        .max(Comparator.comparingDouble(Response::contraction))
        .map(
            worst -> {
              Response own = contractionByElimination(pencil, worst.point());
              return !(OVER_DATA * own.dataContraction()
                  < Math.min(RESOLVED, worst.dataContraction()));
            })
        .orElse(true);
  }

  /** Whether the last bits of the pencil can put an eigenvalue on the point. */
  boolean isSingularAt(Complex point) {
    return contractionByElimination(pencil, point).isSingularByData();
  }

  /** The figures at one point, without any form. */
  static Response contractionByElimination(Pencil pencil, Complex point) {
    int n = pencil.order();
    Block factors = Equilibration.atRate(pencil, point.modulus()).stateFactors();
    return Response.byElimination(
        pencil.a(), pencil.e(), factors, Block.zeros(n, 0), Block.zeros(0, n), point);
  }

  /** For an infinite pole the distance is that between the reciprocals, in units of the largest. */
  private Complex near(Eigenvalue value, double distance) {
    return isFinite(value)
        ? Complex.of(value).plus(Complex.polar(distance, DIRECTION))
        : Complex.polar(largest * (largest / distance), DIRECTION);
  }

  private static boolean isFinite(Eigenvalue value) {
    return Double.isFinite(Complex.of(value).modulus());
  }

  private static boolean overflows(Response figures) {
    return !(Math.max(figures.contraction(), figures.dataContraction()) < OVERFLOWING);
  }

  /** For a form whose eigenvalues are all zero or infinite, which may be its own fault. */
  private static double rateOf(Pencil given) {
    Pencil pencil = Equilibration.unitFree(given).scale(given).pencil();
    Block e = pencil.e();
    double rate = pencil.a().largest() / (e == null ? 1 : e.largest());
    return rate > 0 && Double.isFinite(rate) ? rate : 1;
  }

  /** The same with exact infinite eigenvalues and integrators, if the form has not found them. */
  private Optional<Poles> deflated(SchurCache forms) {
    Eigenvalue rest = pencil.boundary().atRest();
    boolean infinite = SingularE.isPossible(pencil, form);
    boolean integrators =
        IntStream.range(0, values.size())
                .anyMatch(
                    k -> Double.isInfinite(radius(k)) && pencil.boundary().rate(values.get(k)) != 0)
            && !(contractionsAt(List.of(Complex.of(rest))).get(0).contraction() <= RESOLVED / 4);
    if (!infinite && !integrators) {
      return Optional.empty();
    }
    Deflation deflation = new Deflation(pencil);
    if (infinite) {
      deflation.remove(Deflation.INFINITE);
    }
    deflation.remove(rest);
    if (deflation.removed().isEmpty() || !deflation.rest().isFinite()) {
      return Optional.empty();
    }
    SchurCache others = new SchurCache(deflation.rest(), null);
    Poles ofRest = search(new Poles(others.pencil(), others.first().triangularForm()), others);
    if (others.retries() > 0) {
      forms.countRetry();
    }
    return Optional.of(new Poles(pencil, deflation.form(ofRest.form)));
  }
}
