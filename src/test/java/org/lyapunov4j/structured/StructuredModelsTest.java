package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lyapunov4j.Probes;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.Truncation;
import org.lyapunov4j.structured.Tally.Verdict;

/**
 * Every family through every method of StateSpace and Sylvester, in random units, against 160
 * digits. {@code -Dmodels=2500} gives the number of models per family for a long run.
 */
class StructuredModelsTest {
  private static final int MODELS = Integer.getInteger("models", 20);

  @Test
  void everyResultIsRightOrExplainedByTheLastBitsOfTheData() {
    Tally tally = survey(false);
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.ILL_CONDITIONED)).isLessThan(tally.total(Verdict.RIGHT) / 20);
    assertThat(tally.total(Verdict.SECOND_TRY)).isLessThan(MODELS * Family.values().length / 4);
  }

  @Test
  void inBadUnitsEveryCallIsRightOrThrows() {
    Tally tally = survey(true);
    assertThat(tally.faults()).isEmpty();
    assertThat(tally.total(Verdict.SECOND_TRY)).isGreaterThan(MODELS * Family.values().length);
    assertThat(tally.total(Verdict.REFUSED)).isLessThan(MODELS * Family.values().length / 10);
  }

  /** Only a long run meets these: bad units hide a unit root, or spoil a result or its figures. */
  @ParameterizedTest
  @CsvSource({
    "MARKOV_CHAIN, 108",
    "MARKOV_CHAIN, 364",
    "MARKOV_CHAIN, 1415",
    "MARKOV_CHAIN, 1689",
    "MARKOV_CHAIN, 2196",
    "INTEGRATORS, 1435",
    "EQUAL_LAGS, 108",
    "SAMPLED_PLANT, 233",
    "COMPANION_FORM, 1009",
    "COMPANION_FORM, 1166",
    "COMPANION_FORM, 444",
    "SAMPLED_PLANT, 333",
    "COMPANION_FORM, 195"
  })
  void badUnitsAreNoExcuseForAnInaccurateForm(Family family, long seed) {
    Tally tally = new Tally();
    new Case(family, seed, true, tally).run();
    assertThat(tally.faults()).isEmpty();
  }

  /** Each of these goes wrong, or is refused, without the threshold in its last column. */
  @ParameterizedTest(name = "{3}")
  @CsvSource({
    "COMPANION_FORM, 46, false, MarginalPoles.STOPS",
    "NETLIST, 403, false, SplitErrors.MAGNIFICATIONS",
    "INTEGRATORS, 84, false, Poles.RESOLVED",
    "EQUAL_LAGS, 97, false, TestPoints.MOST_RATES",
    "SAMPLED_PLANT, 43, true, TestPoints.LEAST_RATIO",
    "COMPANION_FORM, 20, false, ValueAtPole.MOST_CIRCLES",
    "SYMMETRIC_STRUCTURE, 1230, false, Split.SHARP",
    "SYMMETRIC_STRUCTURE, 2132, false, the far points of the suggestion in Split",
    "MARKOV_CHAIN, 2030, false, Split.AT_REST",
    "SAMPLED_PLANT, 781, false, common_shift in structure.f90",
    "SAMPLED_PLANT, 1433, false, common_shift in structure.f90",
    "NETLIST, 1951, false, BackwardError.FLOOR_POWER",
    "MARKOV_CHAIN, 105, true, Verdict.MILD_SPREAD",
    "NETLIST, 112, true, Verdict.LARGEST_MAGNIFICATION"
  })
  void aRareModelIsRightAndNotRefused(
      Family family, long seed, boolean badUnits, String threshold) {
    Tally tally = new Tally();
    new Case(family, seed, badUnits, tally).run();
    assertThat(tally.faults()).as(threshold).isEmpty();
    assertThat(tally.total(Verdict.REFUSED)).as(threshold).isZero();
  }

  /** Without the threshold, these would be computed again for nothing. */
  @ParameterizedTest(name = "{2}")
  @CsvSource({
    "MARKOV_CHAIN, 32, Verdict.TARGET_IF_WELL_SCALED",
    "COMPANION_FORM, 5, TransferFunction.OF_PEAK"
  })
  void theFirstScalingIsEnough(Family family, long seed, String threshold) {
    StateSpace system = new Case(family, seed, false, new Tally()).given.system();
    system.frequencyResponse(0, 1e-3, 1, 2.5, 1e4);
    system.truncated(1);
    assertThat(Probes.retries(system)).as(threshold).isZero();
  }

  /**
   * Matching the DC gain gives this one a pole at -8e13, and the error system then has no
   * acceptable Gramian.
   */
  @Test
  void aPeakNeedsNoGramian() {
    StateSpace system = new Case(Family.FREE_STRUCTURE, 27, false, new Tally()).given.system();
    Truncation truncation =
        system.withoutAlgebraicStates().stablePart().truncated(2).matchingDcGain();
    assertThat(truncation.peakError())
        .isBetween(truncation.hankelSingularValues()[2], truncation.errorBound());
  }

  /** The truncations of this one have rounding errors of 2% of the error that is to be measured. */
  @Test
  void aPeakErrorIncludesTheRoundingOfTheTruncation() {
    StateSpace system = new Case(Family.COMPANION_FORM, 832, false, new Tally()).given.system();
    Truncation truncation = system.truncated(4);
    assertThat(truncation.peakError())
        .isCloseTo(system.minus(truncation.system()).hInfinityNorm(), withinPercentage(0.1));
  }

  /** Eliminating its algebraic state moves the integrator of this circuit to 3e-12. */
  @Test
  void aPeakIsInfiniteIfTheGivenMatricesHaveAMarginalPole() {
    assertThat(new Case(Family.NETLIST, 1229, false, new Tally()).given.system().peakGain().value())
        .isInfinite();
  }

  private static Tally survey(boolean badUnits) {
    Tally tally = new Tally();
    for (Family family : Family.values()) {
      LongStream.range(0, MODELS)
          .parallel()
          .forEach(seed -> new Case(family, seed, badUnits, tally).run());
    }
    if (System.getProperty("models") != null) {
      System.out.println(tally);
    }
    return tally;
  }
}
