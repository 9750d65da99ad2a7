package org.lyapunov4j.internal.response;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.dense.Algebra;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.response.TransferFunction.Sample;

/**
 * The check of every system that is made from another: its transfer function against that of the
 * matrices as they were given, at a few points. The scaling of the states cancels in both.
 *
 * @param errorRatio the largest difference over the one that a good scaling would leave in its
 *     channel
 * @param overLimit the largest difference over the limit, which all channels share
 */
public record Agreement(double errorRatio, double overLimit) {
  public static final Agreement NONE =
      new Agreement(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /**
   * The target, relative to the size of a channel. It leaves a digit under the 1e-10 that responses
   * are held to.
   */
  private static final double OF_SIZE = 1e-11;

  /**
   * The effect of the last bits of the matrices is known from one random sample, and a derived
   * system has been rounded many times.
   */
  public static final double OVER_NOISE = 100;

  /** The limit is this many times the target, so a result keeps at least half of the digits. */
  private static final double LIMIT = 1e3;

  /** Where the noise is large, its limit stops at this share of the size, or it could not fail. */
  private static final double LARGEST_LIMIT = 1e-3;

  /**
   * Nearer to a pole, the allowance for noise would exceed a tenth of the value, and the comparison
   * could not fail.
   */
  private static final double LARGEST_CONTRACTION = 1e-3;

  /** Further inputs are mixed into these, which keeps the cost at a multiple of n^2. */
  private static final int MOST_INPUTS = 3;

  /** One channel at one point. */
  private record Comparison(int channel, double gap, double size, double ofFirst, double noise) {}

  /** Whether every difference is within the limit. */
  public boolean isAcceptable() {
    return overLimit <= 1;
  }

  /** The sum of the parts may differ from the whole by {@code slack} in each channel. */
  public static Agreement of(
      TransferFunction whole, List<Complex> points, List<Realization> parts, double slack) {
    return of(whole, points, parts, slack, OptionalDouble.empty());
  }

  /**
   * The same for a single part, whose rounding errors are measured against the whole's own largest
   * value at the points, or against a gain that the whole is known to reach elsewhere.
   */
  public static Agreement ofReduced(
      TransferFunction whole,
      List<Complex> points,
      Realization reduced,
      double slack,
      double gain) {
    return of(whole, points, List.of(reduced), slack, OptionalDouble.of(gain));
  }

  private static Agreement of(
      TransferFunction whole,
      List<Complex> points,
      List<Realization> parts,
      double slack,
      OptionalDouble gain) {
    Block mixture = mixture(whole.system().b().columns());
    TransferFunction wanted = whole.withInputs(mixture);
    List<Realization> mixed = parts.stream().map(part -> part.withInputs(mixture)).toList();
    int channels = wanted.system().d().data().length;
    List<List<Comparison>> all = channels == 0 ? List.of() : compare(wanted, points, mixed);
    if (channels > 0 && all.isEmpty()) {
      return NONE;
    }
    // Rounding in a part is small against its peak, and not against a value far down its roll-off.
    double[] peaks = new double[channels];
    all.stream()
        .flatMap(List::stream)
        .forEach(
            each ->
                peaks[each.channel] =
                    Math.max(peaks[each.channel], gain.isPresent() ? each.size : each.ofFirst));
    double largest = Math.max(Arrays.stream(peaks).max().orElse(0), gain.orElse(0));
    double errorRatio = 0;
    double overLimit = 0;
    for (List<Comparison> atPoint : all) {
      double shared =
          Math.max(largest, atPoint.stream().mapToDouble(Comparison::size).max().orElse(0));
      for (Comparison each : atPoint) {
        double over = each.gap - slack;
        double noise = OVER_NOISE * each.noise;
        // A channel that is zero gets rounding errors from the others.
        double own = each.size > noise ? Math.max(each.size, peaks[each.channel]) : shared;
        if (!(over <= 0)) {
          errorRatio = Math.max(errorRatio, over / (OF_SIZE * own + noise));
          double mostNoise = Math.max(noise, LARGEST_LIMIT * shared);
          overLimit =
              Math.max(
                  overLimit,
                  over / (LIMIT * OF_SIZE * shared + Math.min(LIMIT * noise, mostNoise)));
        }
      }
    }
    // If the whole system is zero, there is no size to compare those errors with.
    boolean zero = all.stream().flatMap(List::stream).allMatch(each -> each.size == 0);
    return zero ? new Agreement(0, 0) : new Agreement(errorRatio, overLimit);
  }

  /** Columns no longer than one, so that they keep any bound on the error. */
  private static Block mixture(int inputs) {
    if (inputs <= MOST_INPUTS) {
      return Block.identity(inputs);
    }
    return Algebra.of(
        inputs,
        MOST_INPUTS,
        (i, j) -> Math.cos((i + 1) * Math.sqrt(2 + 3 * j)) / Math.sqrt(inputs));
  }

  private static List<List<Comparison>> compare(
      TransferFunction whole, List<Complex> points, List<Realization> parts) {
    List<Sample> wanted =
        whole.sample(points).stream()
            .filter(
                sample ->
                    sample.isAcceptable()
                        && sample.response.dataContraction() <= LARGEST_CONTRACTION)
            .toList();
    List<Complex> usable = wanted.stream().map(sample -> sample.response.point()).toList();
    List<List<Sample>> terms =
        parts.stream().map(part -> TransferFunction.of(part).sample(usable)).toList();
    return IntStream.range(0, usable.size())
        .mapToObj(
            k ->
                IntStream.range(0, wanted.get(k).response.channels())
                    .mapToObj(
                        channel ->
                            compare(
                                channel,
                                wanted.get(k),
                                terms.stream().map(each -> each.get(k)).toList()))
                    .toList())
        .toList();
  }

  private static Comparison compare(int channel, Sample wanted, List<Sample> terms) {
    Complex gap = wanted.withD(channel);
    double size = gap.modulus();
    double noise = wanted.error(channel);
    for (Sample term : terms) {
      gap = gap.minus(term.withD(channel));
      // A part that is worse conditioned than the whole is at fault, so it is allowed only the
      // relative error of the whole.
      double asWhole = term.withD(channel).modulus() * (wanted.error(channel) / size);
      noise += asWhole < term.error(channel) ? asWhole : term.error(channel);
    }
    return new Comparison(
        channel, gap.modulus(), size, terms.get(0).withD(channel).modulus(), noise);
  }
}
