package org.lyapunov4j;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The order of the packages in docs/architecture.md. */
class LayersTest {
  private static final List<String> FROM_THE_TOP =
      Stream.of(
              "lowrank",
              "sparse",
              "analysis",
              "weighting",
              "norms",
              "reduction",
              "stability",
              "gramians",
              "riccati",
              "sampling",
              "systems",
              "response",
              "spectrum",
              "dense",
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
    requireOrder(FROM_THE_TOP);
    requireOrder(
        Stream.of("", ".routes", ".results", ".plots", ".examples", ".output")
            .map(name -> "org.lyapunov4j.cli" + name)
            .toList());
  }

  @Test
  void theEnginesAreToldApartInFewPlaces() {
    Set<String> users =
        LIBRARY.get(Engine.class).getField("REFERENCE").getAccessesToSelf().stream()
            .map(access -> access.getOriginOwner().getSimpleName())
            .collect(Collectors.toSet());
    assertThat(users)
        .containsExactlyInAnyOrder(
            "Engine",
            "Methods",
            "Driver",
            "ConditionEstimate",
            "SchurCache",
            "SchurCall",
            "ReferenceSolver",
            "ReferenceRiccati",
            "EngineCommand",
            "Report");
  }

  /** The public classes cannot move, so their package is left out. */
  @Test
  void noPackageHasMoreThan18Files() throws IOException {
    Path root = Path.of("src/main/java/org/lyapunov4j");
    try (Stream<Path> files = Files.walk(root)) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
          .hasSizeGreaterThan(FROM_THE_TOP.size())
          .allSatisfy((folder, count) -> assertThat(folder.equals(root) || count <= 18).isTrue());
    }
  }

  private static void requireOrder(List<String> fromTheTop) {
    for (int k = 1; k < fromTheTop.size(); k++) {
      noClasses()
          .that()
          .resideInAPackage(fromTheTop.get(k))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(fromTheTop.subList(0, k).toArray(String[]::new))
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
        .resideInAnyPackage("..cli..", "..lyapunov4j.io", "..slicot", "..formats..", "..files")
        .check(LIBRARY);
  }
}
