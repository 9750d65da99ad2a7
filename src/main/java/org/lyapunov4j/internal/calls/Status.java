package org.lyapunov4j.internal.calls;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.LyapunovException;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.calls.Flags.Flag;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Boundary;
import org.lyapunov4j.internal.data.Sides;

/** The status and the scalar results of a native call. */
public final class Status {
  /** No computed figure is negative. */
  private static final double UNSET = -1;

  private static final Sides<Block> NO_SPECTRA = Sides.both(Block.zeros(0, 3));

  final Flags flags;
  final Block report;
  final Sides<Block> spectra;
  int code = Bindings.STATUS_OK;

  private Status(Flags flags, Block report, Sides<Block> spectra) {
    this.flags = flags;
    this.report = report;
    this.spectra = spectra;
  }

  /** That of a call that has nothing to do, or has not been made yet. */
  public Status(Flags flags) {
    this(flags, NO_SPECTRA);
  }

  /** Each spectrum has three columns, and room for the eigenvalues of its side. */
  Status(Flags flags, Sides<Block> spectra) {
    this(flags, Block.zeros(Bindings.REPORT_LENGTH, 1), spectra);
    report.data()[Bindings.REPORT_GAP] = Double.MAX_VALUE;
    report.data()[Bindings.REPORT_SCALE] = 1;
    report.data()[Bindings.REPORT_SEPARATION] = UNSET;
    report.data()[Bindings.REPORT_RCOND] = UNSET;
    report.data()[Bindings.REPORT_ERROR] = UNSET;
    report.data()[Bindings.REPORT_RESIDUAL] = UNSET;
  }

  /**
   * The result, or the exception that the status calls for. A warning's exception carries the
   * result.
   */
  public <T> T resultOrThrow(Routine routine, Supplier<T> result) {
    if (code != Bindings.STATUS_OK) {
      throw Failures.of(routine, this, code == Bindings.STATUS_PERTURBED ? result.get() : null);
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
    return code == Bindings.STATUS_OK;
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
    return code == Bindings.STATUS_OK || code == Bindings.STATUS_PERTURBED;
  }

  /** Whether a factor was refused for an eigenvalue. */
  public boolean isUnstable() {
    return code == Bindings.STATUS_UNSTABLE;
  }

  /** Whether the equation was found singular. */
  public boolean isSingular() {
    return code == Bindings.STATUS_PERTURBED || code == Bindings.STATUS_SINGULAR;
  }

  /** For a call whose failure needs no more words than its subject. */
  Status requireOk(String subject) {
    if (!isOk()) {
      throw Failures.of(code, subject);
    }
    return this;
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
    return with(singular ? Bindings.STATUS_PERTURBED : Bindings.STATUS_OK);
  }

  /** The same status of a test, for an equation that another call has refused as singular. */
  public Status refused() {
    return with(Bindings.STATUS_SINGULAR);
  }

  Status with(int newCode) {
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
    return count(Bindings.REPORT_NORM_POWER);
  }

  /** Whether all eigenvalues are stable. */
  public boolean isStable() {
    return spectra.all(values -> boundary().areStable(listOf(values)));
  }

  Boundary boundary() {
    return Boundary.of(flags.has(Flag.DISCRETE));
  }

  /** SLICOT's SCALE. */
  public double scale() {
    return report.data()[Bindings.REPORT_SCALE];
  }

  /** The separation, if it was computed. */
  public OptionalDouble separation() {
    return figure(Bindings.REPORT_SEPARATION);
  }

  /** The reciprocal condition number, if it was computed. */
  public OptionalDouble rcond() {
    return figure(Bindings.REPORT_RCOND);
  }

  /** The error bound, if it was computed. */
  public OptionalDouble error() {
    return figure(Bindings.REPORT_ERROR);
  }

  /** The relative residual of a Riccati equation, if it was computed. */
  public OptionalDouble residual() {
    return figure(Bindings.REPORT_RESIDUAL);
  }

  /** The ROUTE code that says how the default engine found the Schur form. */
  public int route() {
    return count(Bindings.REPORT_ROUTE);
  }

  /** How often a Riccati equation had to be tried again. */
  public int retries() {
    return count(Bindings.REPORT_RETRIES);
  }

  /** That of the routine of LAPACK or SLICOT that did the work. */
  int info() {
    return count(Bindings.REPORT_INFO);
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

  int count(int slot) {
    return (int) report.data()[slot];
  }

  private OptionalDouble figure(int slot) {
    return report.data()[slot] == UNSET
        ? OptionalDouble.empty()
        : OptionalDouble.of(report.data()[slot]);
  }
}
