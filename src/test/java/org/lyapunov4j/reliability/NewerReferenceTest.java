package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;
import static org.lyapunov4j.testing.Dense.matrix;

import java.nio.file.Path;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;
import org.lyapunov4j.ReferenceFailureException;
import org.lyapunov4j.SchurForm;
import org.lyapunov4j.UnstableException;
import org.lyapunov4j.slicot.EstimateJob;
import org.lyapunov4j.slicot.EstimateResult;
import org.lyapunov4j.slicot.Fact;
import org.lyapunov4j.slicot.Lyapun;
import org.lyapunov4j.slicot.Slicot;
import org.lyapunov4j.slicot.Trans;
import org.lyapunov4j.slicot.Uplo;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Dense;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;
import org.lyapunov4j.testing.Problem;
import org.lyapunov4j.testing.StandIn;
import org.lyapunov4j.testing.Structured;

/**
 * SLICOT 5.9.1's quirks, on a stand-in for it that is found before the installed release, in a
 * child JVM.
 */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
final class NewerReferenceTest {
  private static final String SONAME = "libslicot.so.5";

  @TempDir static Path folder;

  @BeforeAll
  static void buildTheStandIn() throws Exception {
    Needs.engine(Engine.REFERENCE);
    String real = NativeRuntime.referenceLibrary().orElseThrow();
    StandIn.build(
        "newer_slicot.c",
        folder.resolve(SONAME),
        "-Wl,--no-as-needed,-rpath," + Path.of(real).getParent(),
        real,
        "-lm");
  }

  @ParameterizedTest
  @ValueSource(strings = {"newest", "zero", "factor", "identity", "workspace"})
  void theQuirksDoNotShow(String scenario) throws Exception {
    assertThat(child().run(NewerReferenceTest.class, scenario)).isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void aWrongSchurFormIsNotKept() throws Exception {
    assertThat(child().environment("LOSE_FORM", "1").run(NewerReferenceTest.class, "form"))
        .isEqualTo(SILENT_SUCCESS);
  }

  private static ChildJvm child() {
    return new ChildJvm()
        .environment("LD_LIBRARY_PATH", folder.toString())
        .environment("LYAPUNOV4J_SLICOT", "");
  }

  public static void main(String[] arguments) {
    switch (arguments[0]) {
      case "newest" -> assertThat(NativeRuntime.referenceLibrary().orElseThrow()).endsWith(SONAME);
      case "zero" -> Kind.all().forEach(NewerReferenceTest::factorWithoutInputs);
      case "factor" -> Kind.all().forEach(NewerReferenceTest::factorWithInputs);
      case "identity" -> factorWithTheIdentityForQ();
      case "workspace" -> estimateOnTheReducedEquation();
      default -> {
        Lyapunov equation = Lyapunov.continuous(matrix("-1 3; 1 -5")).using(Engine.REFERENCE);
        for (int call = 0; call < 2; call++) {
          assertThatExceptionOfType(ReferenceFailureException.class)
              .isThrownBy(() -> equation.solve(Matrix.identity(2)))
              .withMessageContaining("does not reproduce A");
        }
      }
    }
  }

  private static void factorWithoutInputs(Kind kind) {
    int n = 6;
    Problem stable = kind.stable(new Random(1), n);
    Problem unstable = kind.problem(stable.a().scale(-20), stable.e());
    for (int m : new int[] {0, 2, n + 1}) {
      Matrix zero = matrix(kind.op(new SimpleMatrix(m, n)));
      Lyapunov equation = stable.equation().using(Engine.REFERENCE);
      assertThat(Dense.of(equation.factor(zero).u()).elementMaxAbs()).isZero();
      SimpleMatrix u = Dense.of(equation.factor(Matrix.identity(n)).u());
      assertThat(stable.factorResidual(Dense.identity(n), u)).isLessThan(1e-14);
      assertThatExceptionOfType(UnstableException.class)
          .isThrownBy(() -> unstable.equation().using(Engine.REFERENCE).factor(zero));
    }
  }

  private static void factorWithInputs(Kind kind) {
    Random random = new Random(2);
    for (int n : new int[] {1, 2, 7}) {
      Lyapunov equation = kind.stable(random, n).equation();
      for (int m : new int[] {1, n, n + 3}) {
        Matrix b = matrix(kind.op(Dense.gaussian(random, m, n)));
        assertThat(
                Dense.gap(equation.using(Engine.REFERENCE).factor(b).u(), equation.factor(b).u()))
            .isLessThan(1e-12);
      }
    }
  }

  private static void factorWithTheIdentityForQ() {
    Matrix s = matrix("-1 2; 0 -3");
    Matrix t = matrix("2 1; 0 1");
    Matrix z = matrix("0.6 -0.8; 0.8 0.6");
    Lyapunov equation = Lyapunov.continuous(s.times(z.transposed()), t.times(z.transposed()));
    Lyapunov supplied = equation.withSchurForm(SchurForm.of(s, t, Matrix.identity(2), z));
    Matrix b = matrix("1 2");
    assertThat(Dense.gap(supplied.using(Engine.REFERENCE).factor(b).x(), equation.factor(b).x()))
        .isLessThan(1e-14);
  }

  /** The order is so large that no other share of the workspace makes up for a square. */
  private static void estimateOnTheReducedEquation() {
    int n = 200;
    double[] t = Dense.columns(Structured.of(n, (i, j) -> i == j ? -1 - i : 0));
    double[] c = Dense.columns(Structured.of(n, (i, j) -> i == j ? -2 - 2 * i : 0));
    double[] x = Matrix.identity(n).toColumnMajor();
    EstimateResult result =
        Slicot.using(Engine.REFERENCE)
            .sb03qd(
                EstimateJob.BOTH,
                Fact.FACTORED,
                Trans.NO_TRANSPOSE,
                Uplo.UPPER,
                Lyapun.REDUCED,
                n,
                1,
                t.clone(),
                n,
                t,
                n,
                new double[n * n],
                n,
                c,
                n,
                x,
                n);
    assertThat(result.sep().orElseThrow()).isCloseTo(2, within(1e-12));
  }
}
