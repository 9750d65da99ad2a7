package org.lyapunov4j;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The order of the packages in docs/architecture.md. */
class LayersTest {
  private static final List<String> FROM_THE_TOP =
      Stream.of(
              "control",
              "systems",
              "solvers",
              "verification",
              "schur",
              "equilibration",
              "equation",
              "calls",
              "loading",
              "data")
          .map(name -> "org.lyapunov4j.internal." + name)
          .toList();

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("org.lyapunov4j");

  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    for (int k = 1; k < FROM_THE_TOP.size(); k++) {
      noClasses()
          .that()
          .resideInAPackage(FROM_THE_TOP.get(k))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(FROM_THE_TOP.subList(0, k).toArray(String[]::new))
          .check(LIBRARY);
    }
  }

  @Test
  void noneOfThemCallsBackIntoThePublicClasses() {
    noClasses()
        .that()
        .resideInAnyPackage(FROM_THE_TOP.toArray(String[]::new))
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                StateSpace.class,
                Lyapunov.class,
                Sylvester.class,
                Riccati.class,
                RiccatiSolution.class,
                KalmanFilter.class,
                Truncation.class,
                Solution.class,
                Factor.class,
                SchurForm.class))
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("..cli", "..lyapunov4j.io", "..slicot", "..formats..", "..files")
        .check(LIBRARY);
  }
}
