package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.InvalidSchurFormException;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Needs;

/**
 * Each argument of each routine is spoilt in each way, in a child JVM that must survive and print
 * nothing.
 */
final class BadArgumentTest {
  @ParameterizedTest
  @EnumSource(Engine.class)
  void isRefusedByNameWithNothingChangedOrPrinted(Engine engine) throws Exception {
    assertThat(new ChildJvm().run(BadArgumentTest.class, Needs.engine(engine).name()))
        .isEqualTo(new ChildJvm.Result(0, ""));
  }

  public static void main(String[] arguments) {
    for (Storage storage : Storage.values()) {
      spoilAll(storage.on(Engine.valueOf(arguments[0])));
    }
  }

  private static void spoilAll(Storage.Routines routines) {
    for (String routine : Call.SIGNATURES.keySet()) {
      for (Fact fact : Fact.values()) {
        new Call(routine).with("FACT", fact).run(routines);
        for (String name : new Call(routine).arguments.keySet()) {
          spoil(routines, routine, fact, name);
        }
      }
      spoilTheForm(routines, routine);
    }
    refuse(
        routines,
        new Call("sb03md").with("C", "1 2 0; 2.001 1 0; 0 0 1"),
        "C",
        "not symmetric: row 1, column 2");
    refuse(
        routines,
        new Call("sb03qd").with("X", "1 2 0; 2.001 1 0; 0 0 1"),
        "X",
        "not symmetric: row 1, column 2");
    refuse(routines, new Call("sg03bd").with("M", 4), "LDB", "at least 4");
    refuse(
        routines,
        new Call("sg03bd").with("TRANS", Trans.TRANSPOSE).with("M", Integer.MAX_VALUE),
        "B",
        "takes 6442450941");
    double[] shared = new double[9];
    refuse(routines, new Call("sg03bd").with("Q Z", shared), "Z", "same array as Q");
    refuse(
        routines, new Call("sg03bd").with("ALPHAR BETA", shared), "BETA", "same array as ALPHAR");
    refuse(routines, new Call("sb03qd").with("A T", shared), "T", "same array as A");
    // Inputs may share an array.
    new Call("sg03bd")
        .with("FACT", Fact.FACTORED)
        .with("Q Z E", new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1})
        .run(routines);
  }

  private static void spoil(Storage.Routines routines, String routine, Fact fact, String name) {
    Object valid = new Call(routine).arguments.get(name);
    boolean eigenvalues = name.matches("W.|ALPHA.|BETA");
    if (eigenvalues && fact == Fact.FACTORED && !routine.equals("sg03bd")) {
      new Call(routine).with("FACT", fact).with(name, null).run(routines);
    } else if (valid instanceof double[]) {
      refuse(routines, new Call(routine).with("FACT", fact).with(name, null), name, "is null");
      refuse(
          routines,
          new Call(routine).with("FACT", fact).with(name, new double[eigenvalues ? 2 : 8]),
          name,
          "entries");
      boolean isInput = !eigenvalues && (fact == Fact.FACTORED || !name.matches("[TUQZ]"));
      for (String bad : isInput ? List.of("NaN", "Infinity", "-Infinity") : List.<String>of()) {
        refuse(
            routines,
            new Call(routine).with("FACT", fact).with(name, "1 0 0; 0 1 " + bad + "; 0 0 1"),
            name,
            bad + " in row 2, column 3");
      }
    } else if (name.startsWith("LD")) {
      for (int bad : new int[] {2, 0, -1, Integer.MIN_VALUE}) {
        refuse(routines, new Call(routine).with("FACT", fact).with(name, bad), name, "at least 3");
      }
      refuse(
          routines,
          new Call(routine).with("FACT", fact).with(name, Integer.MAX_VALUE),
          name.substring(2),
          "takes 4294967297");
    } else if (valid instanceof Integer) {
      refuse(routines, new Call(routine).with(name, -1), name, "-1");
      refuse(
          routines,
          new Call(routine).with("N", Lyapunov.MAX_ORDER + 1),
          "N",
          "between 0 and 20000");
    } else if (valid instanceof Double) {
      List.of(-1e-300, 1.0000001, Double.NaN)
          .forEach(bad -> refuse(routines, new Call(routine).with(name, bad), name, "from 0 to 1"));
    } else {
      refuse(routines, new Call(routine).with(name, null), name, "is null");
    }
  }

  private static void spoilTheForm(Storage.Routines routines, String routine) {
    String name = routine.matches("sb03[qs]d") ? "T" : "A";
    InvalidInputException wide =
        refusal(
            routines,
            new Call(routine).with("FACT", Fact.FACTORED).with(name, "-1 1 0; -1 -1 1; 0 -1 -1"),
            name,
            "not quasi-triangular");
    InvalidInputException real =
        refusal(
            routines,
            new Call(routine).with("FACT", Fact.FACTORED).with(name, "-1 1 0; 0 -3 1; 0 1 -3"),
            name,
            "rows 2 and 3 (counting from 1) has real eigenvalues");
    assertThat(List.of(wide, real)).hasOnlyElementsOfType(InvalidSchurFormException.class);
    int illegal = -new Call(routine).position(name);
    assertThat(List.of(wide.info(), real.info()))
        .isEqualTo(
            switch (routine) {
              case "sg03bd" -> List.of(2, 3);
              case "sb03od" -> List.of(4, 5);
              case "sg03ad" -> List.of(1, illegal);
              default -> List.of(illegal, illegal);
            });
  }

  private static void refuse(Storage.Routines routines, Call call, String name, String cause) {
    assertThat(refusal(routines, call, name, cause).info())
        .as("%s", call)
        .isEqualTo(-call.position(name));
  }

  private static InvalidInputException refusal(
      Storage.Routines routines, Call call, String name, String cause) {
    String before = call.toString();
    InvalidInputException refusal =
        catchThrowableOfType(InvalidInputException.class, () -> call.run(routines));
    assertThat(refusal).as(before).hasMessageStartingWith(name + " ").hasMessageContaining(cause);
    assertThat(refusal.argument()).isEqualTo(name);
    assertThat(call).hasToString(before);
    return refusal;
  }
}
