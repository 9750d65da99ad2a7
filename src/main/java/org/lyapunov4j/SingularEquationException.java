package org.lyapunov4j;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The equation is singular to working precision. SLICOT treats this as a warning and solves a
 * nearby equation; that result, which may have no correct digits, is available from {@link
 * #result}.
 */
public final class SingularEquationException extends LyapunovException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable Object result;

  /**
   * Creates the exception.
   *
   * @param message the cause
   * @param info SLICOT's INFO
   * @param result what the call would have returned, if there is a finite result
   */
  public SingularEquationException(String message, int info, @Nullable Object result) {
    super(message, info, null);
    this.result = result;
  }

  /**
   * Returns what the call would have returned.
   *
   * @param <T> the call's return type
   * @param type its class, such as {@code Solution.class}
   * @return the result, or nothing if no finite one was found or it is of another type
   */
  public <T> Optional<T> result(Class<T> type) {
    return type.isInstance(result) ? Optional.of(type.cast(result)) : Optional.empty();
  }
}
