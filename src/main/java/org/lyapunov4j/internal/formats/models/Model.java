package org.lyapunov4j.internal.formats.models;

import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.published.Published;
import org.lyapunov4j.internal.sparse.SparseSystem;

/**
 * A model whose shapes have been checked, and whose matrices are decoded when it is asked for in
 * one of its two forms.
 *
 * @param isSparse whether its file lists only the entries of A, or of K, that are not zero
 */
public record Model(
    Interpretation interpretation,
    int order,
    boolean isSparse,
    Form<StateSpace> dense,
    Form<SparseSystem> sparse) {
  /** One of those forms. */
  public interface Form<T> {
    /** Decodes the matrices each time. */
    T read() throws FormatException;
  }

  /** The sparse form as the public class has it. */
  public static SparseStateSpace published(SparseSystem given) {
    SparseStateSpace system =
        SparseStateSpace.continuous(
            Published.of(given.a()), Published.of(given.b()), Published.of(given.c()));
    SparseBlock e = given.e();
    return (e == null ? system : system.withE(Published.of(e)))
        .withD(Published.of(given.d()))
        .withSampleTime(given.sampleTime());
  }
}
