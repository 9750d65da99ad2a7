package org.lyapunov4j.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FortranOutputTest {
  @Test
  void fortranFormats() {
    assertThat(FortranOutput.fixed(-100)).isEqualTo("********");
    assertThat(FortranOutput.fixed(-1e-20)).isEqualTo("  0.0000");
    assertThat(FortranOutput.scientific(0.0996)).isEqualTo("0.10D+00");
    assertThat(FortranOutput.scientific(2.5e-200)).isEqualTo("0.25-199");
  }
}
