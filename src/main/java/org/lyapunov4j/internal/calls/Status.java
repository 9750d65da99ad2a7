package org.lyapunov4j.internal.calls;

import static org.lyapunov4j.internal.Bindings.REPORT_DETAIL;
import static org.lyapunov4j.internal.Bindings.REPORT_ERROR;
import static org.lyapunov4j.internal.Bindings.REPORT_LENGTH;
import static org.lyapunov4j.internal.Bindings.REPORT_RCOND;
import static org.lyapunov4j.internal.Bindings.REPORT_ROUTE;
import static org.lyapunov4j.internal.Bindings.REPORT_SCALE;
import static org.lyapunov4j.internal.Bindings.REPORT_SEPARATION;
import static org.lyapunov4j.internal.Bindings.STATUS_OK;
import static org.lyapunov4j.internal.Bindings.STATUS_PERTURBED;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;

/** The status and the scalar results of a native call. */
public final class Status {
  /** No computed figure is negative. */
  private static final double UNSET = -1;

  final Flags flags;
  final Block report;
  final Sides<Block> spectra;
  int code = STATUS_OK;

  private Status(Flags flags, Block report, Sides<Block> spectra) {
    this.flags = flags;
    this.report = report;
    this.spectra = spectra;
  }

  Status(Flags flags, int n) {
    this(flags, Block.zeros(REPORT_LENGTH, 1), Sides.both(Block.zeros(n, 3)));
    unsetFigures();
  }

  /** Of a Sylvester equation, whose sides have eigenvalues of their own. */
  Status(Flags flags, Sides<Integer> orders) {
    this(
        flags,
        Block.zeros(REPORT_LENGTH, 1),
        new Sides<>(Block.zeros(orders.left(), 3), Block.zeros(orders.right(), 3)));
    unsetFigures();
  }

  private void unsetFigures() {
    report.data()[Bindings.REPORT_GAP] = Double.MAX_VALUE;
    report.data()[REPORT_SCALE] = 1;
    report.data()[REPORT_SEPARATION] = UNSET;
    report.data()[REPORT_RCOND] = UNSET;
    report.data()[REPORT_ERROR] = UNSET;
    report.data()[Bindings.REPORT_RESIDUAL] = UNSET;
  }

  /**
   * The result, or the exception that the status calls for. A warning's exception carries the
   * result.
   */
  public <T> T resultOrThrow(Routine routine, Supplier<T> result) {
    if (code != STATUS_OK) {
      throw Failures.of(routine, this, code == STATUS_PERTURBED ? result.get() : null);
    }
    return result.get();
  }

  /**
   * The exception that the status calls for, if any, for a caller that has no result to put in it.
   */
  public Optional<LyapunovException> failureWithoutResult(Routine routine) {
    return isOk() ? Optional.empty() : Optional.of(Failures.of(routine, this, null));
  }

  /** Whether all went well. */
  public boolean isOk() {
    return code == STATUS_OK;
  }

  /** Whether the call got as far as a valid Schur form. */
  public boolean hasForm() {
    return hasResult()
        || code == Bindings.STATUS_UNSTABLE
        || code == Bindings.STATUS_SINGULAR
        || code == Bindings.STATUS_UNDERFLOW;
  }

  /** Whether there is a finite result, even if the equation is singular. */
  public boolean hasResult() {
    return code == STATUS_OK || code == STATUS_PERTURBED;
  }

  /** Whether a factor was refused for an eigenvalue. */
  public boolean isUnstable() {
    return code == Bindings.STATUS_UNSTABLE;
  }

  /** Whether the equation was found singular. */
  public boolean isSingular() {
    return code == STATUS_PERTURBED || code == Bindings.STATUS_SINGULAR;
  }

  /** For a caller that can go on after any other failure. */
  public void throwIfOutOfMemory() {
    if (code == Bindings.STATUS_NO_MEMORY) {
      throw Failures.of(code, "The solution");
    }
  }

  /** Whether the result was refused as too small for doubles. */
  public boolean hasUnderflowed() {
    return code == Bindings.STATUS_UNDERFLOW;
  }

  /**
   * The same status of a call that has a result, with the finding of a better test for singularity.
   */
  public Status withSingularity(boolean singular) {
    return with(singular ? STATUS_PERTURBED : STATUS_OK);
  }

  /** The same status of a test, for an equation that another call has refused as singular. */
  public Status refused() {
    return with(Bindings.STATUS_SINGULAR);
  }

  private Status with(int newCode) {
    Status copy = new Status(flags, report, spectra);
    copy.code = newCode;
    return copy;
  }

  /** How many rounding errors the eigenvalues are from making the equation singular. */
  public double gap() {
    return report.data()[Bindings.REPORT_GAP];
  }

  /** The power of two of the bound on the operator's norm. It comes with the gap. */
  public int normPower() {
    return (int) report.data()[Bindings.REPORT_NORM_POWER];
  }

  /** Whether all eigenvalues are stable. */
  public boolean isStable() {
    return spectra.all(this::isStable);
  }

  private boolean isStable(Block eigenvalues) {
    for (int j = 0; j < eigenvalues.rows(); j++) {
      double real = eigenvalues.get(j, 0);
      if (flags.has(Flag.DISCRETE)
          ? Math.hypot(real, eigenvalues.get(j, 1)) >= eigenvalues.get(j, 2)
          : real >= 0) {
        return false;
      }
    }
    return true;
  }

  /** SLICOT's SCALE. */
  public double scale() {
    return report.data()[REPORT_SCALE];
  }

  /** The separation, if it was computed. */
  public OptionalDouble separation() {
    return figure(REPORT_SEPARATION);
  }

  /** The reciprocal condition number, if it was computed. */
  public OptionalDouble rcond() {
    return figure(REPORT_RCOND);
  }

  /** The error bound, if it was computed. */
  public OptionalDouble error() {
    return figure(REPORT_ERROR);
  }

  /** The relative residual of a Riccati equation, if it was computed. */
  public OptionalDouble residual() {
    return figure(Bindings.REPORT_RESIDUAL);
  }

  /** The ROUTE code that says how the default engine found the Schur form. */
  public int route() {
    return (int) report.data()[REPORT_ROUTE];
  }

  /** What {@code REPORT_DETAIL} means for the call. */
  public int detail() {
    return (int) report.data()[REPORT_DETAIL];
  }

  /** The eigenvalues, in the order of the Schur form. */
  public List<Eigenvalue> eigenvalues() {
    return listOf(spectra.left());
  }

  static List<Eigenvalue> listOf(Block eigenvalues) {
    return IntStream.range(0, eigenvalues.rows())
        .mapToObj(
            j ->
                new Eigenvalue(eigenvalues.get(j, 0), eigenvalues.get(j, 1), eigenvalues.get(j, 2)))
        .toList();
  }

  /**
   * Copies real parts, imaginary parts and divisors into as many of them as are given, if they are
   * known.
   */
  public void copyEigenvalues(Block... targets) {
    Block eigenvalues = spectra.left();
    for (int k = 0; hasForm() && k < targets.length; k++) {
      System.arraycopy(
          eigenvalues.data(), k * eigenvalues.rows(), targets[k].data(), 0, eigenvalues.rows());
    }
  }

  Status ignoringSingularity() {
    if (isSingular()) {
      code = STATUS_OK;
    }
    return this;
  }

  /** The default engine checks its own results. The reference does not. */
  void requireFiniteForm(SchurFactors form) {
    if (hasForm() && !form.isSupplied()) {
      Arrays.asList(form.s(), form.t(), form.q(), form.z(), spectra.left())
          .forEach(this::requireFinite);
    }
  }

  void requireFiniteResult(@Nullable Block result) {
    if (code == STATUS_PERTURBED && !(isFinite(report) && isFinite(result))) {
      code = Bindings.STATUS_SINGULAR;
    } else if (hasResult()) {
      requireFinite(report);
      requireFinite(result);
      if (result != null && scale() == 0) {
        code = code == STATUS_OK ? Bindings.STATUS_OVERFLOW : Bindings.STATUS_SINGULAR;
      }
    }
  }

  private void requireFinite(@Nullable Block block) {
    if (!isFinite(block)) {
      throw new ReferenceFailureException(
          "The reference SLICOT returned non-finite values (NaN or infinity) with INFO = "
              + detail()
              + ". The default engine may solve this equation.",
          detail());
    }
  }

  private static boolean isFinite(@Nullable Block block) {
    return block == null || Double.isFinite(block.largest());
  }

  private OptionalDouble figure(int slot) {
    return report.data()[slot] == UNSET
        ? OptionalDouble.empty()
        : OptionalDouble.of(report.data()[slot]);
  }
}
