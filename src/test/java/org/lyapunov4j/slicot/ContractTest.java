package org.lyapunov4j.slicot;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.testing.Kind;

/** What needs no SLICOT: every flag of every routine, by its residual and by known answers. */
class ContractTest {
  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#grid")
  void sb03odAndSg03bd(Kind kind, int n) {
    Contracts.sb03odAndSg03bd(Engine.FAST, kind, n);
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#grid")
  void sb03mdAndSg03ad(Kind kind, int n) {
    Contracts.sb03mdAndSg03ad(Engine.FAST, Engine.FAST, kind, n);
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#standardGrid")
  void sb03qdAndSb03sd(Kind kind, int n) {
    Contracts.sb03qdAndSb03sd(Engine.FAST, kind, n);
  }
}
