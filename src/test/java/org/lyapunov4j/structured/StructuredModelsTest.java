package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  /** Only a long run meets these: a unit root that bad units hide, and a factor that they spoil. */
  @ParameterizedTest
  @CsvSource({
    "MARKOV_CHAIN, 108",
    "COMPANION_FORM, 444",
    "SAMPLED_PLANT, 333",
    "COMPANION_FORM, 195"
  })
  void badUnitsAreNoExcuseForAnInaccurateForm(Family family, long seed) {
    Tally tally = new Tally();
    new Case(family, seed, true, tally).run();
    assertThat(tally.faults()).isEmpty();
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
