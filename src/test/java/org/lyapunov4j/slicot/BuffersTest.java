package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.Dense.matrix;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.bytedeco.javacpp.DoublePointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SingularEquationException;
import org.lyapunov4j.internal.data.StridedBuffer;

/** What only buffers can do, or get wrong. {@link ContractTest} has the routines' contracts. */
class BuffersTest {
  private static final BufferSlicot SLICOT = Slicot.using(Engine.FAST).onBuffers();
  private static final Matrix A = matrix("-1 3; 0 -2");
  private static final int LD = 7;

  /** Entry (i, j) of a large matrix, counting from 0. */
  private static DoubleBuffer at(DoubleBuffer whole, int i, int j) {
    return whole.duplicate().position(i + LD * j);
  }

  private static void solve(DoubleBuffer a, DoubleBuffer u, DoubleBuffer c, DoubleBuffer values) {
    SLICOT.sb03md(
        Dico.CONTINUOUS,
        SolveJob.SOLUTION,
        Fact.NOT_FACTORED,
        Trans.NO_TRANSPOSE,
        2,
        a,
        LD,
        u,
        LD,
        c,
        LD,
        values,
        values.slice(2, 2));
  }

  @ParameterizedTest
  @EnumSource(names = {"HEAP_BUFFERS", "DIRECT_BUFFERS"})
  void theArgumentsMayBeBlocksOfOneMatrixUnlessTheyOverlap(Storage storage) {
    DoubleBuffer whole = storage.allocate(LD * 3);
    A.copyTo(at(whole, 0, 0), LD);
    Matrix.identity(2).negated().copyTo(at(whole, 2, 1), LD);
    Matrix before = Matrix.ofColumnMajor(LD, 3, whole, LD);
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(
            () -> solve(at(whole, 0, 0), at(whole, 3, 0), at(whole, 2, 1), storage.allocate(4)))
        .withMessageContaining("C is the same array as U or shares entries with it");
    assertThat(Matrix.ofColumnMajor(LD, 3, whole, LD)).isEqualTo(before);

    solve(at(whole, 0, 0), at(whole, 4, 0), at(whole, 2, 1), storage.allocate(4));
    assertThat(Matrix.ofColumnMajor(2, 2, at(whole, 2, 1), LD)).isEqualTo(matrix("0.5 0.5; 0.5 1"));
    assertThat(Matrix.ofColumnMajor(2, 1, at(whole, 2, 0), LD)).isEqualTo(matrix("0; 0"));
  }

  @Test
  void overlapsAreThoseOfTheEntries() {
    Random random = new Random(1);
    DoubleBuffer whole = DoubleBuffer.allocate(60);
    Set<Boolean> seen = new HashSet<>();
    for (int trial = 0; trial < 5000; trial++) {
      StridedBuffer[] two = new StridedBuffer[2];
      Set<Integer> entries = new HashSet<>();
      boolean common = false;
      for (int k = 0; k < 2; k++) {
        int rows = random.nextInt(4);
        int start = random.nextInt(20);
        two[k] =
            new StridedBuffer(
                whole.duplicate().position(start),
                rows,
                random.nextInt(4),
                Math.max(1, rows) + random.nextInt(5));
        for (int entry = 0; entry < rows * two[k].columns(); entry++) {
          common |= !entries.add(start + entry % rows + entry / rows * two[k].stride());
        }
      }
      assertThat(two[0].overlaps(two[1], buffer -> 0)).isEqualTo(common);
      seen.add(common);
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void aJavaCppPointerAndABufferOfAnotherByteOrderWork() {
    try (DoublePointer pointer = new DoublePointer(3 + 2 * LD)) {
      DoubleBuffer c = pointer.position(3).asBuffer();
      DoubleBuffer a = ByteBuffer.allocate(16 * LD).asDoubleBuffer();
      A.copyTo(a, LD);
      Matrix.identity(2).negated().copyTo(c, LD);
      solve(a, ByteBuffer.allocateDirect(16 * LD).asDoubleBuffer(), c, DoubleBuffer.allocate(4));
      assertThat(pointer.get(LD + 1)).isCloseTo(1, within(1e-15));
    }
  }

  @Test
  void aSingularEquationLeavesItsResultInTheBuffers() {
    Call call = new Call("sb03md").with("A", "2 1 1; 0 -2 1; 0 0 3");
    assertThatExceptionOfType(SingularEquationException.class)
        .isThrownBy(() -> call.run(Storage.DIRECT_BUFFERS.on(Engine.FAST)));
    assertThat(call.array("C")[0]).isCloseTo(0.25, within(1e-15));
  }

  @ParameterizedTest
  @EnumSource(Fact.class)
  void onlyWhatIsOverwrittenMustBeWritable(Fact fact) {
    Map<String, String> refused = new TreeMap<>();
    for (String routine : Call.SIGNATURES.keySet()) {
      for (String name : new Call(routine).arguments.keySet()) {
        Call call = new Call(routine).with("FACT", fact);
        if (call.arguments.get(name) instanceof double[]) {
          String before = call.toString();
          InvalidInputException refusal =
              catchThrowableOfType(InvalidInputException.class, () -> callReadOnly(call, name));
          if (refusal != null) {
            assertThat(refusal).hasMessageStartingWith(name + " is read-only");
            assertThat(refusal.info()).isEqualTo(-call.position(name));
            assertThat(call).hasToString(before);
            refused.merge(routine, name, (earlier, next) -> earlier + " " + next);
          }
        }
      }
    }
    assertThat(refused)
        .hasToString(
            fact == Fact.FACTORED
                ? "{sb03md=C, sb03od=B, sg03ad=X, sg03bd=B ALPHAR ALPHAI BETA}"
                : "{sb03md=A U C WR WI, sb03od=A Q B WR WI, sb03qd=T U, sb03sd=T U, sg03ad=A E Q Z"
                    + " X ALPHAR ALPHAI BETA, sg03bd=A E Q Z B ALPHAR ALPHAI BETA}");
  }

  private static void callReadOnly(Call call, String name) {
    Object[] arguments =
        call.arguments.entrySet().stream()
            .map(
                each ->
                    each.getValue() instanceof double[] array
                        ? each.getKey().equals(name)
                            ? DoubleBuffer.wrap(array).asReadOnlyBuffer()
                            : DoubleBuffer.wrap(array)
                        : each.getValue())
            .toArray();
    Storage.invoke(SLICOT, call.routine, arguments);
  }

  @ParameterizedTest
  @EnumSource(names = {"HEAP_BUFFERS", "DIRECT_BUFFERS"})
  void aMatrixIsReadAndWrittenFromThePosition(Storage storage) {
    DoubleBuffer buffer = storage.allocate(7).put(new double[] {9, 9, 9, 9, 9, 9, 9}).position(1);
    A.copyTo(buffer, 3);
    Matrix copy = Matrix.ofColumnMajor(2, 2, buffer.asReadOnlyBuffer(), 3);
    assertThat(buffer.position()).isEqualTo(1);
    assertThat(Matrix.ofColumnMajor(1, 7, buffer.duplicate().clear(), 1))
        .isEqualTo(matrix("9 -1 0 9 3 -2 9"));
    buffer.put(1, 5);
    assertThat(copy).isEqualTo(A);
    assertThat(Matrix.ofColumnMajor(0, 3, storage.allocate(0), 0).columns()).isEqualTo(3);
  }

  @Test
  void aMatrixRefusesABufferThatDoesNotFit() {
    DoubleBuffer buffer = DoubleBuffer.allocate(9).position(1).limit(5);
    Map<String, List<Runnable>> calls =
        Map.of(
            "buffer has 4 entries from its position on, but 2x2 with the leading dimension 3 takes"
                + " 5",
            List.of(() -> A.copyTo(buffer, 3), () -> Matrix.ofColumnMajor(2, 2, buffer, 3)),
            "leadingDimension is 1, but must be at least 2",
            List.of(() -> A.copyTo(buffer, 1), () -> Matrix.ofColumnMajor(2, 2, buffer, 1)),
            "buffer is null",
            List.of(() -> A.copyTo(null, 2), () -> Matrix.ofColumnMajor(2, 2, null, 2)),
            "buffer is read-only",
            List.of(() -> A.copyTo(buffer.asReadOnlyBuffer(), 2)),
            "gives the shape -1x2",
            List.of(() -> Matrix.ofColumnMajor(-1, 2, buffer, 2)));
    calls.forEach(
        (cause, each) ->
            each.forEach(
                call ->
                    assertThatExceptionOfType(InvalidInputException.class)
                        .isThrownBy(call::run)
                        .withMessageContaining(cause)));
    assertThat(buffer.array()).containsOnly(0);
  }
}
