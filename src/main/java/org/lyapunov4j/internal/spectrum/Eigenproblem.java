package org.lyapunov4j.internal.spectrum;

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
  private final Lazy<Optional<Basis>> stableBasis = new Lazy<>(() -> HiddenStability.find(this));
  private final Lazy<List<Eigenvalue>> checked = new Lazy<>(this::checkInAnyBasis);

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
    return forms.equilibrates(engine) ? checked.get() : forms.first(engine).eigenvalues();
  }

  /** The eigenvalues, if each is also one of a pencil that is near this one, to nine digits. */
  public Optional<List<Eigenvalue>> eigenvaluesSharedWith(Pencil other) {
    return Optional.of(new Poles(other, forms.first().triangularForm()))
        .filter(Poles::areResolved)
        .map(Poles::values);
  }

  /** The eigenvalues, if each has nine digits whatever the last bits of the pencil. */
  public Optional<List<Eigenvalue>> resolvedEigenvalues() {
    return Optional.of(poles()).filter(Poles::areResolved).map(Poles::values);
  }

  private List<Eigenvalue> checkInAnyBasis() {
    Poles best = poles();
    if (!forms.pencil().boundary().areStable(best.values()) && stableBasis().isPresent()) {
      return stableBasis().get().eigenproblem().poles().checked();
    }
    // An infinite eigenvalue rests on exact zeros, which no other basis has.
    if (!best.isAcceptable() && !SingularE.isPossible(forms.pencil(), best.form())) {
      forms.countRetry();
      best = Basis.ofSchurVectors(this).map(basis -> basis.eigenproblem().poles()).orElse(best);
    }
    return best.checked();
  }

  /** For a pencil that seems not to be stable: a basis that shows that it is, if there is one. */
  public Optional<Basis> stableBasis() {
    return stableBasis.get();
  }

  public Poles poles() {
    return poles.get();
  }
}
