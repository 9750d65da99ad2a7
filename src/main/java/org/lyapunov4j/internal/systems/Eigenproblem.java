package org.lyapunov4j.internal.systems;

import java.util.List;
import java.util.Optional;
import org.lyapunov4j.Eigenvalue;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.data.Lazy;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.schur.SchurCache;

/**
 * A pencil with its Schur forms and its checked eigenvalues, which every equation and system on it
 * shares.
 */
public final class Eigenproblem {
  private final SchurCache forms;
  private final Lazy<Poles> poles;

  /** Computes nothing yet. */
  public Eigenproblem(SchurCache forms) {
    this.forms = forms;
    this.poles = new Lazy<>(() -> Poles.of(forms));
  }

  /** For a pencil without a supplied form. */
  public Eigenproblem(Pencil pencil) {
    this(new SchurCache(pencil, null));
  }

  /** The pencil's forms. */
  public SchurCache forms() {
    return forms;
  }

  /** Those of the reference or of a supplied form are returned unchecked. */
  public List<Eigenvalue> eigenvalues(Engine engine) {
    return forms.equilibrates(engine) ? poles().checked() : forms.first(engine).eigenvalues();
  }

  /** A pole that is not stable, or that rounding errors could have moved off the boundary. */
  public Optional<Eigenvalue> marginalPole() {
    Boundary boundary = new Boundary(forms.pencil().discrete(), 0);
    return poles().values().stream()
        .filter(pole -> !(boundary.distance(pole) > 0))
        .findFirst()
        .or(() -> boundary.marginalPole(poles(), false));
  }

  Poles poles() {
    return poles.get();
  }
}
