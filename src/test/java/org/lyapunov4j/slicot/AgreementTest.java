package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;

/** The calls of {@link ContractTest} on the installed SLICOT too, with the results compared. */
class AgreementTest {
  private static final double AGREEMENT = 1e-10;

  /** SLICOT is slow on the largest order, so there each flag is on once and off once. */
  static Stream<Arguments> grid() {
    return Contracts.grid()
        .filter(
            cell ->
                (int) cell.get()[1] <= 100
                    || cell.get()[0].equals(new Kind(false, true, false))
                    || cell.get()[0].equals(new Kind(true, false, true)));
  }

  static Stream<Arguments> standardGrid() {
    return grid().filter(cell -> !((Kind) cell.get()[0]).generalized());
  }

  @ParameterizedTest
  @MethodSource("grid")
  void sb03odAndSg03bd(Kind kind, int n) {
    compare(routines -> Contracts.sb03odAndSg03bd(routines, kind, n), AgreementTest::assertSame);
  }

  @ParameterizedTest
  @MethodSource("grid")
  void sb03mdAndSg03ad(Kind kind, int n) {
    compare(routines -> Contracts.sb03mdAndSg03ad(routines, kind, n), AgreementTest::assertSame);
  }

  @ParameterizedTest
  @MethodSource("standardGrid")
  void sb03qdAndSb03sd(Kind kind, int n) {
    compare(
        routines -> Contracts.sb03qdAndSb03sd(routines, kind, n),
        (ours, reference) -> {
          Contracts.assertAgree(ours.sep(), reference.sep(), 1e-4);
          Contracts.assertAgree(ours.rcond(), reference.rcond(), 1e-4);
          Contracts.assertAgree(ours.ferr(), reference.ferr(), 1);
        });
  }

  private static <T> void compare(
      Function<Storage.Routines, List<T>> calls, BiConsumer<T, T> check) {
    List<T> reference = calls.apply(Storage.ARRAYS.on(Needs.engine(Engine.REFERENCE)));
    assertThat(calls.apply(Storage.ARRAYS.on(Engine.FAST)))
        .isNotEmpty()
        .zipSatisfy(reference, check);
  }

  private static void assertSame(Contracts.Found ours, Contracts.Found reference) {
    assertThat(Dense.gap(ours.x(), reference.x())).isLessThan(AGREEMENT);
    assertThat(ours.residual()).isLessThan(10 * Math.max(1e-16, reference.residual()));
    assertThat(ours.figures())
        .zipSatisfy(reference.figures(), (one, other) -> Contracts.assertAgree(one, other, 1e-4));
  }
}
