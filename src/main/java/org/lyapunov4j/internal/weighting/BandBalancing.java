package org.lyapunov4j.internal.weighting;

import java.util.List;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.data.Band;
import org.lyapunov4j.internal.data.Complex;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.dense.Projection;
import org.lyapunov4j.internal.dense.Realization;
import org.lyapunov4j.internal.gramians.FactorPair;
import org.lyapunov4j.internal.gramians.Gramians;
import org.lyapunov4j.internal.norms.Peak;
import org.lyapunov4j.internal.norms.PeakError;
import org.lyapunov4j.internal.reduction.BalancedRealization;
import org.lyapunov4j.internal.reduction.ReducedModel;
import org.lyapunov4j.internal.systems.LinearSystem;

/**
 * The Gramians over a band (Gawronski and Juang, Int. J. Syst. Sci. 21, 1990). They have no
 * equation for their factors, and as matrices they would lose half of their digits in most
 * coordinates. So they are found in the plain balanced ones.
 */
public record BandBalancing(Band band) implements Emphasis {
  /** Refuses a band that a discrete system does not have. */
  public BandBalancing requireFit(LinearSystem system) {
    double time = system.settings().sampleTime();
    if (band.low() * time >= Math.PI) {
      throw new InvalidInputException(
          "band",
          0,
          "starts at " + band.low() + ", but the Nyquist frequency is " + Math.PI / time);
    }
    return this;
  }

  @Override
  public FactorPair factors(Gramians stable) {
    Projection fine = BalancedRealization.resolvedStates(stable);
    Realization system =
        fine.system().pencil().discrete() ? fine.system().bilinear() : fine.system();
    FactorPair inner =
        BandGramians.factors(
            system, band.inContinuousTime(stable.system().settings().sampleTime()));
    return inner.within(fine.left(), fine.right());
  }

  @Override
  public double[] weightsAt(List<Complex> points) {
    return Vectors.of(points.size(), k -> 1);
  }

  @Override
  public Peak peakError(ReducedModel model) {
    return PeakError.inBand(model, band);
  }
}
