package org.lyapunov4j.internal.equation;

import java.util.List;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.internal.calls.Form;
import org.lyapunov4j.internal.calls.Outcome;
import org.lyapunov4j.internal.data.Lazy;

/**
 * A Schur form that has been computed or checked.
 *
 * @param arrays a trusted form
 */
public record Schur(Form arrays, Lazy<List<Eigenvalue>> eigenvalues) {
  /** The form that the call has filled in or checked. */
  public static Schur of(Form form, Outcome outcome) {
    return new Schur(form.trusted(), new Lazy<>(outcome::eigenvalues));
  }
}
