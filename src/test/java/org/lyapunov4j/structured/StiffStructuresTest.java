package org.lyapunov4j.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.Probes;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.equilibration.ScaleFactors;
import org.lyapunov4j.io.ModelFile;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Structures;

/**
 * Stiff structures whose mass matrix is divided out. Their condition takes more digits than their
 * scaling does, so one Schur form is as good as several.
 */
class StiffStructuresTest {
  private static final int MODELS = 12;

  @ParameterizedTest
  @EnumSource(Structures.class)
  void nearlyAllTakeOneSchurForm(Structures kind) {
    int retried = 0;
    for (int seed = 0; seed < MODELS; seed++) {
      StateSpace model = kind.draw(seed, 100 + 6 * seed);
      SimpleMatrix u = Dense.of(model.controllabilityFactor().u());
      model.observabilityFactor();
      retried += Math.min(1, Probes.retries(model));
      assertThat(Dense.error(Dense.matrix(u.mult(u.transpose())), refinedGramian(model)))
          .as("seed %d", seed)
          .isLessThan(1e-8);
    }
    assertThat(retried).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"models/beam, 3e-9", "physical-models/rod_280, 2e-6"})
  void soDoTheSharedOnes(String name, double limit) throws IOException {
    StateSpace model = ModelFile.read(Needs.shared(name + ".mat"));
    SimpleMatrix u = Dense.of(model.controllabilityFactor().u());
    assertThat(Probes.retries(model)).isZero();
    assertThat(Dense.error(Dense.matrix(u.mult(u.transpose())), refinedGramian(model)))
        .isLessThan(limit);
  }

  /** Without any scaling this plate loses two digits, with a backward error inside the limit. */
  @Test
  void aScalingThatCostsDigitsIsStillReplaced() {
    StateSpace plate = Structures.PLATE.draw(8, 188);
    StateSpace unscaled =
        Probes.startingFrom(plate, pencil -> ScaleFactors.identity(pencil.order()));
    SimpleMatrix u = Dense.of(unscaled.controllabilityFactor().u());
    assertThat(Probes.retries(unscaled)).isPositive();
    assertThat(Dense.error(Dense.matrix(u.mult(u.transpose())), refinedGramian(plate)))
        .isLessThan(1e-10);
  }

  private static SimpleMatrix refinedGramian(StateSpace model) {
    SimpleMatrix b = Dense.of(model.b());
    Matrix c = Dense.matrix(b.mult(b.transpose()).negative());
    return Dense.of(Lyapunov.continuous(model.a()).transposed().solve(c).refined().x());
  }
}
