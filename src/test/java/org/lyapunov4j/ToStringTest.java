package org.lyapunov4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lyapunov4j.testing.Dense;

class ToStringTest {
  private static final Matrix A = Dense.matrix("-1 3; 0 -2");
  private static final Matrix B = Dense.matrix("0; 2");
  private static final Matrix C = Dense.matrix("1 0; 0 1; 1 1");
  private static final Matrix E = Matrix.identity(2);

  @Test
  void anEquationShowsItsForm() {
    assertThat(Lyapunov.continuous(A)).hasToString("Lyapunov[A'X + XA = C, order=2]");
    assertThat(Lyapunov.continuous(A).transposed()).hasToString("Lyapunov[AX + XA' = C, order=2]");
    assertThat(Lyapunov.continuous(A, E)).hasToString("Lyapunov[A'XE + E'XA = C, order=2]");
    assertThat(Lyapunov.discrete(A)).hasToString("Lyapunov[A'XA - X = C, order=2]");
    assertThat(Lyapunov.discrete(A, E).transposed())
        .hasToString("Lyapunov[AXA' - EXE' = C, order=2]");
    assertThat(Sylvester.continuous(A, Matrix.identity(3)))
        .hasToString("Sylvester[AX + XB = C, X is 2x3]");
    assertThat(Sylvester.discrete(A, A)).hasToString("Sylvester[AXB - X = C, X is 2x2]");
    assertThat(Sylvester.generalized(A, A, E, E)).hasToString("Sylvester[AXF + EXB = C, X is 2x2]");
  }

  @Test
  void aSystemShowsItsSizeAndItsTimeDomainEvenIfItIsUnstable() {
    StateSpace system = StateSpace.continuous(A.negated(), B, C);
    assertThat(system).hasToString("StateSpace[states=2, inputs=1, outputs=3, continuous]");
    assertThat(system.withE(E).withSampleTime(0.02))
        .hasToString("StateSpace[states=2, inputs=1, outputs=3, sampleTime=0.02, with E]");
    assertThat(system.frequencyResponse(1, 2, 3, 4))
        .hasToString("FrequencyResponse[frequencies=4, outputs=3, inputs=1]");
    assertThat(system.truncated(1))
        .hasToString(
            "Truncation[order=2 of 2, errorBound=0.0, adjustment=The order is 2, not 1, since the"
                + " unstable part has 2 states, and is kept whole.]");
  }

  @Test
  void aRiccatiEquationShowsItsSizeAndItsSolutionsTheirGains() {
    Matrix one = Matrix.identity(1);
    assertThat(Riccati.discrete(A, B, Matrix.identity(2), one).withE(E).withS(B))
        .hasToString("Riccati[states=2, inputs=1, discrete, with E, with S]");
    StateSpace integrator = StateSpace.continuous(Dense.matrix("0"), one, one);
    assertThat(integrator.regulator(Dense.matrix("4"), one))
        .hasToString("RiccatiSolution[gain=[[2.0]]]");
    assertThat(integrator.kalmanFilter(Dense.matrix("9"), one))
        .hasToString("KalmanFilter[gain=[[3.0]]]");
  }

  @Test
  void aResultShowsItsNumbers() {
    Lyapunov lag = Lyapunov.continuous(Dense.matrix("-2"));
    assertThat(lag.solve(Dense.matrix("-1"))).hasToString("Solution[x=[[0.25]]]");
    assertThat(lag.factor(Dense.matrix("1"))).hasToString("Factor[u=[[0.5]]]");
    assertThat(lag.schurForm()).hasToString("SchurForm[order=1]");
    assertThat(Lyapunov.continuous(A, E).schurForm()).hasToString("SchurForm[order=2, with E]");
    Truncation truncation = StateSpace.continuous(A, B, C).truncated(1);
    assertThat(truncation)
        .hasToString("Truncation[order=1 of 2, errorBound=" + truncation.errorBound() + "]");
  }
}
