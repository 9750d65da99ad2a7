package org.lyapunov4j.cli.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import org.junit.jupiter.api.Test;

class DifferenceTest {

  @Test
  void onlyEntriesWithASizeOfTheirOwnAreHeldToIt() {
    assertThat(Difference.ofSolutions(matrix("1 0; 0 0"), matrix("1 1e-17; 1e-17 1e-17")).scaled())
        .isZero();
    assertThat(Difference.ofSolutions(matrix("1e-20 1; 1 0"), matrix("1e-16 1; 1 1e-16")).scaled())
        .isLessThan(1e-15);
    assertThat(Difference.ofValues(matrix("1; 1e-5; 1e-17"), matrix("1; 1.5e-5; 3e-17")).scaled())
        .isCloseTo(0.5, within(1e-10));
  }
}
