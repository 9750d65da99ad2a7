package org.lyapunov4j.slicot;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.calls.Flags;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.calls.Routine;
import org.lyapunov4j.internal.calls.SchurCall;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.calls.Status;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.data.Checks.Part;
import org.lyapunov4j.internal.data.StridedBuffer;
import org.lyapunov4j.internal.loading.NativeLibrary;

/**
 * One call of a routine: checks the arguments in SLICOT's order, gathers the flags, and runs it.
 */
final class Invocation {
  private final Engine engine;
  private final Routine routine;
  private final List<Use> uses = new ArrayList<>();
  private Flags flags = Flags.NONE;
  private int n;

  /** {@code block} is the buffer's own array, or a copy. */
  private record Use(String name, StridedBuffer given, Block block, boolean written) {}

  /** B on entry and U on exit, in one array. */
  record RightFactor(Block b, Block u) {}

  Invocation(Engine engine, Routine routine) {
    this.engine = engine;
    this.routine = routine;
  }

  Invocation dico(Dico dico) {
    return flag(present("DICO", dico) == Dico.DISCRETE, Flag.DISCRETE);
  }

  Invocation fact(Fact fact) {
    return flag(present("FACT", fact) == Fact.FACTORED, Flag.FORM_SUPPLIED);
  }

  Invocation trans(String name, Trans trans) {
    return flag(present(name, trans) == Trans.TRANSPOSE, Flag.TRANSPOSED);
  }

  Invocation uplo(Uplo uplo) {
    return flag(present("UPLO", uplo) == Uplo.LOWER, Flag.LOWER);
  }

  Invocation job(SolveJob job) {
    return flag(present("JOB", job) != SolveJob.SEPARATION, Flag.WANT_SOLUTION)
        .flag(job != SolveJob.SOLUTION, Flag.WANT_SEPARATION);
  }

  Invocation job(EstimateJob job) {
    return flag(present("JOB", job) != EstimateJob.ERROR_BOUND, Flag.WANT_CONDITION)
        .flag(job != EstimateJob.CONDITION, Flag.WANT_ERROR);
  }

  Invocation order(int order) {
    Checks.order("N", routine.illegal("N"), order);
    n = order;
    return this;
  }

  void requireCount(String name, int count) {
    if (count < 0) {
      throw illegal(name, "is " + count + ", but must not be negative");
    }
  }

  SchurFactors standardForm(
      DoubleBuffer a, int lda, String basisName, DoubleBuffer basis, int ldbasis) {
    Block s = input("A", a, lda, isSupplied() ? Part.HESSENBERG : Part.ALL, !isSupplied());
    return SchurFactors.of(
        isSupplied() ? null : s,
        null,
        s,
        null,
        partOfForm(basisName, basis, ldbasis, Part.ALL),
        null);
  }

  SchurFactors generalizedForm(
      DoubleBuffer a,
      int lda,
      DoubleBuffer e,
      int lde,
      DoubleBuffer q,
      int ldq,
      DoubleBuffer z,
      int ldz) {
    Block s = input("A", a, lda, isSupplied() ? Part.HESSENBERG : Part.ALL, !isSupplied());
    Block t = input("E", e, lde, isSupplied() ? Part.UPPER : Part.ALL, !isSupplied());
    return SchurFactors.of(
        isSupplied() ? null : s,
        isSupplied() ? null : t,
        s,
        t,
        partOfForm("Q", q, ldq, Part.ALL),
        partOfForm("Z", z, ldz, Part.ALL));
  }

  RightFactor rightFactor(int m, DoubleBuffer b, int ldb) {
    boolean transposed = has(Flag.TRANSPOSED);
    int larger = n == 0 && transposed ? 0 : Math.max(m, n);
    Block both = matrix("B", b, ldb, transposed ? n : larger, transposed ? larger : n, true);
    Block given = new Block(both.data(), transposed ? n : m, transposed ? m : n, both.stride());
    Checks.finite("B", routine.illegal("B"), given, Part.ALL);
    return new RightFactor(given, new Block(both.data(), n, n, both.stride()));
  }

  Block symmetric(String name, @Nullable DoubleBuffer buffer, int ld, boolean written) {
    Block block = input(name, buffer, ld, Part.ALL, written);
    Checks.symmetric(name, routine.illegal(name), block, "");
    return block;
  }

  Block triangle(String name, @Nullable DoubleBuffer buffer, int ld, boolean written) {
    return input(name, buffer, ld, has(Flag.LOWER) ? Part.LOWER : Part.UPPER, written);
  }

  /** Only the leading dimension of an unreferenced array is checked. */
  @Nullable Block unreferenced(String name, int ld, int least) {
    requireStride(name, ld, least);
    return null;
  }

  Block[] realAndImaginaryParts(@Nullable DoubleBuffer wr, @Nullable DoubleBuffer wi) {
    return isSupplied() ? new Block[0] : new Block[] {vector("WR", wr), vector("WI", wi)};
  }

  Block[] quotients(
      @Nullable DoubleBuffer alphar, @Nullable DoubleBuffer alphai, @Nullable DoubleBuffer beta) {
    return new Block[] {vector("ALPHAR", alphar), vector("ALPHAI", alphai), vector("BETA", beta)};
  }

  SolveResult solve(SchurFactors form, @Nullable Block x, Block[] eigenvalues) {
    Status status = SchurCall.on(engine, flags, form).solve(x, x);
    status.copyEigenvalues(eigenvalues);
    writeOutputs();
    boolean both = has(Flag.WANT_SOLUTION) && has(Flag.WANT_SEPARATION);
    return status.resultOrThrow(
        routine,
        () ->
            new SolveResult(
                status.scale(),
                has(Flag.WANT_SEPARATION) ? status.separation() : OptionalDouble.empty(),
                both && n == 0
                    ? OptionalDouble.of(0)
                    : both ? status.error() : OptionalDouble.empty()));
  }

  FactorResult factor(SchurFactors form, RightFactor right, Block[] eigenvalues) {
    Status status = SchurCall.on(engine, flags, form).factor(right.b(), right.u());
    status.copyEigenvalues(eigenvalues);
    writeOutputs();
    return status.resultOrThrow(routine, () -> new FactorResult(status.scale()));
  }

  EstimateResult estimate(
      Lyapun lyapun,
      int order,
      double scale,
      @Nullable DoubleBuffer a,
      int lda,
      DoubleBuffer t,
      int ldt,
      @Nullable DoubleBuffer u,
      int ldu,
      DoubleBuffer c,
      int ldc,
      DoubleBuffer x,
      int ldx) {
    boolean reduced = present("LYAPUN", lyapun) == Lyapun.REDUCED;
    order(order);
    if (!(scale >= 0 && scale <= 1)) {
      throw illegal("SCALE", "is " + scale + ", but must be from 0 to 1");
    }
    Block original =
        reduced && isSupplied() ? unreferenced("A", lda, 1) : input("A", a, lda, Part.ALL, false);
    Block schur = partOfForm("T", t, ldt, Part.HESSENBERG);
    Block basis = reduced ? unreferenced("U", ldu, 1) : partOfForm("U", u, ldu, Part.ALL);
    Block right = triangle("C", c, ldc, false);
    Block solution = symmetric("X", x, ldx, false);
    SchurCall call =
        SchurCall.on(
            engine,
            flags,
            SchurFactors.of(isSupplied() ? null : original, null, schur, null, basis, null));
    if (solution.largest() == 0) {
      // The contract fixes these figures, and promises the Schur form all the same.
      Status ofForm = call.computeForm();
      writeOutputs();
      return ofForm.resultOrThrow(
          routine,
          () ->
              new EstimateResult(
                  OptionalDouble.empty(),
                  has(Flag.WANT_CONDITION)
                      ? OptionalDouble.of(n == 0 ? 1 : 0)
                      : OptionalDouble.empty(),
                  has(Flag.WANT_ERROR) ? OptionalDouble.of(0) : OptionalDouble.empty()));
    }
    Status status = call.estimate(original, null, right, solution, scale);
    writeOutputs();
    return status.resultOrThrow(
        routine, () -> new EstimateResult(status.separation(), status.rcond(), status.error()));
  }

  private Block partOfForm(String name, @Nullable DoubleBuffer buffer, int ld, Part part) {
    return isSupplied()
        ? input(name, buffer, ld, part, false)
        : matrix(name, buffer, ld, n, n, true);
  }

  private Block input(
      String name, @Nullable DoubleBuffer buffer, int ld, Part part, boolean written) {
    Block block = matrix(name, buffer, ld, n, n, written);
    Checks.finite(name, routine.illegal(name), block, part);
    return block;
  }

  private Block vector(String name, @Nullable DoubleBuffer buffer) {
    return matrix(name, buffer, Math.max(1, n), n, 1, true);
  }

  private Block matrix(
      String name, @Nullable DoubleBuffer given, int ld, int rows, int columns, boolean written) {
    StridedBuffer entries = new StridedBuffer(present(name, given), rows, columns, ld);
    requireStride(name, ld, rows);
    entries.requireRoom(name, routine.illegal(name), written);
    for (Use earlier : uses) {
      if ((written || earlier.written())
          && entries.overlaps(earlier.given(), Invocation::address)) {
        throw illegal(
            name,
            "is the same array as "
                + earlier.name()
                + " or shares entries with it, and one of them is overwritten");
      }
    }
    Block block = entries.viewOrCopy();
    uses.add(new Use(name, entries, block, written));
    return block;
  }

  private static long address(DoubleBuffer direct) {
    NativeLibrary.require();
    // In a slice the position is zero, which releases of JavaCPP would count differently.
    return new Pointer(direct.slice()).address();
  }

  private void writeOutputs() {
    for (Use use : uses) {
      if (use.written()) {
        use.given().write(use.block());
      }
    }
  }

  private void requireStride(String name, int ld, int rows) {
    if (ld < Math.max(1, rows)) {
      throw illegal("LD" + name, "is " + ld + ", but must be at least " + Math.max(1, rows));
    }
  }

  private <T> T present(String name, @Nullable T value) {
    return Checks.present(name, routine.illegal(name), value);
  }

  private InvalidInputException illegal(String name, String fault) {
    return new InvalidInputException(name, routine.illegal(name), fault);
  }

  private Invocation flag(boolean set, Flag flag) {
    flags = flags.with(flag, set);
    return this;
  }

  private boolean has(Flag flag) {
    return flags.has(flag);
  }

  private boolean isSupplied() {
    return has(Flag.FORM_SUPPLIED);
  }
}
