package org.lyapunov4j.internal.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.calls.SchurFactors;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.Sides;
import org.lyapunov4j.internal.equation.Equation;
import org.lyapunov4j.internal.equation.Pencil;
import org.lyapunov4j.internal.equation.Side;
import org.lyapunov4j.internal.schur.LazySchurForm;
import org.lyapunov4j.internal.schur.SchurCache;
import org.lyapunov4j.internal.solvers.Driver;

/** Which Schur forms an equation computes. */
class SharedFormTest {
  private static final Block A = new Block(new double[] {-1, 1e-6, 3e6, -5}, 2, 2);
  private static final Block E = new Block(new double[] {1, 0, 2e6, 1}, 2, 2);

  @Test
  void oneFormServesAPencilAndItsTranspose() {
    assertThat(countForms(A, null, A.transposed().transposed(), null)).isOne();
    assertThat(countForms(A, null, A.transposed(), null)).isOne();
    assertThat(countForms(A, E, A.transposed(), E.transposed())).isOne();
    assertThat(countForms(A, E, A.transposed(), E)).isEqualTo(2);
    assertThat(countForms(A, null, E, null)).isEqualTo(2);
  }

  @Test
  void aPencilThatIsOnlySlightlyUnevenIsSolvedOnItsOwnForm() {
    SchurCache forms =
        new SchurCache(
            new Pencil(new Block(new double[] {-1, 1, -16, -1}, 2, 2), null, false), null);
    assertThat(forms.first().forms().left().factors()).isSameAs(forms.formAsGiven(Engine.FAST));
  }

  /** Over two right sides. */
  private static int countForms(Block a, Block e, Block b, Block f) {
    Sides<Side> sides = Side.ofSylvester(new Pencil(a, e, false), new Pencil(b, f, false));
    SchurCache forms = new SchurCache(sides);
    Set<SchurFactors> found = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Block c : List.of(A, E)) {
      Equation equation = new Equation(sides, c, Equation.Kind.SYLVESTER);
      Sides<LazySchurForm> used =
          Driver.solve(equation, forms, Engine.FAST, ComputedSolution::forEstimates).forms();
      found.addAll(List.of(used.left().factors(), used.right().factors()));
    }
    return found.size();
  }
}
