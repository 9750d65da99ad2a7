package org.lyapunov4j.slicot;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.testing.Kind;

/** What needs no SLICOT: every flag of every routine, by its residual and by known answers. */
class ContractTest {
  /** The way to and from a buffer has no block size, so the large orders would add nothing. */
  private static List<Storage.Routines> storages(int n) {
    return (n <= 33 ? Stream.of(Storage.values()) : Stream.of(Storage.ARRAYS))
        .map(storage -> storage.on(Engine.FAST))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#grid")
  void sb03odAndSg03bd(Kind kind, int n) {
    storages(n).forEach(routines -> Contracts.sb03odAndSg03bd(routines, kind, n));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#grid")
  void sb03mdAndSg03ad(Kind kind, int n) {
    storages(n).forEach(routines -> Contracts.sb03mdAndSg03ad(routines, kind, n));
  }

  @ParameterizedTest
  @MethodSource("org.lyapunov4j.slicot.Contracts#standardGrid")
  void sb03qdAndSb03sd(Kind kind, int n) {
    storages(n).forEach(routines -> Contracts.sb03qdAndSb03sd(routines, kind, n));
  }
}
