package org.lyapunov4j.structured;

import static org.lyapunov4j.testing.Structured.joined;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.testing.Structured;

/**
 * Filters side by side, whose inputs and outputs are mixed by a Hadamard matrix. That rounds
 * nothing, and multiplies every gain by the number of filters.
 */
record FilterBank(String name, Model model, List<ModalForm> exact) {
  /** The library also allows for the last bits of the ones in a companion form. */
  private static final double SURELY_STABLE = 0.03;

  /** The count is a power of two. Only a single filter may be in doubt of its stability. */
  static FilterBank draw(Random random, int count) {
    List<FilterBank> parts = new ArrayList<>();
    while (parts.size() < count) {
      FilterBank next = of(Filter.draw(random, Math.min(30, 100 / count)), random);
      if (count == 1
          || (next.isSurelyStable()
              && parts.stream().allMatch(part -> part.model.discrete() == next.model.discrete()))) {
        parts.add(next);
      }
    }
    SimpleMatrix mixer = Structured.of(count, (i, j) -> 1 - 2 * (Integer.bitCount(i & j) % 2));
    List<Model> models = parts.stream().map(FilterBank::model).toList();
    return new FilterBank(
        parts.stream().map(FilterBank::name).collect(Collectors.joining(" + ")),
        new Model(
            joined(models, Model::a),
            models.stream().allMatch(each -> each.e() == null)
                ? null
                : joined(models, Model::fullE),
            joined(models, Model::b).mult(mixer),
            mixer.mult(joined(models, Model::c)),
            mixer.mult(joined(models, Model::d)).mult(mixer),
            models.get(0).sampleTime()),
        parts.stream().map(part -> part.exact.get(0)).toList());
  }

  private static FilterBank of(Filter filter, Random random) {
    StateSpace canonical =
        StateSpace.ofTransferFunction(filter.numerator(), filter.denominator())
            .withSampleTime(filter.sampleTime());
    return new FilterBank(
        filter.name(), filter.realize(random), List.of(new ModalForm(Model.of(canonical))));
  }

  List<Complex> poles() {
    return exact.stream().flatMap(each -> each.poles().stream()).toList();
  }

  /** Frequencies across every resonance. */
  double[] grid() {
    return poles().stream()
        .filter(pole -> pole.imaginary() > -1e-30 * pole.modulus())
        .flatMapToDouble(this::across)
        .toArray();
  }

  private DoubleStream across(Complex pole) {
    double centre = model.discrete() ? Math.atan2(pole.imaginary(), pole.real()) : pole.imaginary();
    return IntStream.rangeClosed(-2, 2)
        .mapToDouble(k -> Math.abs(centre + k * Oracle.gap(model, pole) / 2));
  }

  /** What the last bits of the coefficients can do to a gain. */
  double sensitivity() {
    return Arrays.stream(grid())
        .mapToObj(frequency -> Oracle.pointOf(model, frequency))
        .flatMapToDouble(point -> exact.stream().mapToDouble(each -> each.sensitivity(point)))
        .max()
        .orElseThrow();
  }

  boolean isSurelyStable() {
    return sensitivity() <= SURELY_STABLE
        && poles().stream().allMatch(pole -> Oracle.gap(model, pole) > 0);
  }

  /** The largest singular value of the response. */
  double gain(double frequency) {
    return Double.isInfinite(frequency)
        ? model.d().svd().getSingleValue(0)
        : exact.size()
            * exact.stream()
                .mapToDouble(each -> each.gain(Oracle.pointOf(model, frequency)))
                .max()
                .orElseThrow();
  }

  /** Without D. */
  double h2Norm() {
    return exact.size() * exact.stream().mapToDouble(ModalForm::h2Norm).reduce(0, Math::hypot);
  }

  /** The sums of the second and the fourth powers of the Hankel values. */
  double[] hankelMoments() {
    double[] sums = new double[2];
    for (ModalForm each : exact) {
      double[] moments = each.hankelMoments();
      Arrays.setAll(sums, k -> sums[k] + Math.pow(exact.size(), 2 * k + 2) * moments[k]);
    }
    return sums;
  }
}
