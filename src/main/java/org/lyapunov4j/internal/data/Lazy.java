package org.lyapunov4j.internal.data;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, when it is first asked for. A failure is not kept. */
public final class Lazy<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  /** Computes nothing yet. */
  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  /** The value. */
  public synchronized T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }
}
