package org.lyapunov4j.slicot;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lyapunov4j.Engine;
import org.lyapunov4j.testing.Dense;

/** A valid call of order 3 with its arguments by name, for tests that spoil them one at a time. */
final class Call {
  /** The arguments as SLICOT's documentation lists them. Those in lower case are scalar outputs. */
  static final Map<String, String> SIGNATURES =
      Map.of(
          "sb03md", "DICO JOB FACT TRANA N A LDA U LDU C LDC scale sep ferr WR WI",
          "sb03od", "DICO FACT TRANS N M A LDA Q LDQ B LDB scale WR WI",
          "sb03qd", "JOB FACT TRANA UPLO LYAPUN N SCALE A LDA T LDT U LDU C LDC X LDX",
          "sb03sd", "JOB FACT TRANA UPLO LYAPUN N SCALE A LDA T LDT U LDU C LDC X LDX",
          "sg03ad",
              "DICO JOB FACT TRANS UPLO N A LDA E LDE Q LDQ Z LDZ X LDX scale sep ferr ALPHAR"
                  + " ALPHAI BETA",
          "sg03bd", "DICO FACT TRANS N M A LDA E LDE Q LDQ Z LDZ B LDB scale ALPHAR ALPHAI BETA");

  final Map<String, Object> arguments = new LinkedHashMap<>();
  final String routine;

  Call(String routine) {
    this.routine = routine;
    Method method = Storage.method(Slicot.class, routine);
    List<String> names =
        Arrays.stream(SIGNATURES.get(routine).split(" "))
            .filter(name -> name.matches("[A-Z]+"))
            .toList();
    for (int k = 0; k < names.size(); k++) {
      Class<?> type = method.getParameterTypes()[k];
      if (type.isEnum()) {
        arguments.put(names.get(k), type.getEnumConstants()[names.get(k).equals("JOB") ? 2 : 0]);
      } else if (type == double[].class) {
        with(
            names.get(k),
            names.get(k).matches("[AT]")
                ? "-0.5 1 2; 0 -0.25 3; 0 0 -0.125"
                : "1 0 0; 0 1 0; 0 0 1");
      } else {
        arguments.put(names.get(k), type == int.class ? (Object) 3 : (Object) 1.0);
      }
    }
  }

  /** Sets the argument if the routine has it. A string is a matrix. */
  Call with(String names, Object value) {
    for (String name : names.split(" ")) {
      if (position(name) > 0) {
        arguments.put(
            name, value instanceof String rows ? Dense.matrix(rows).toColumnMajor() : value);
      }
    }
    return this;
  }

  double[] array(String name) {
    return (double[]) arguments.get(name);
  }

  int position(String name) {
    return 1 + List.of(SIGNATURES.get(routine).split(" ")).indexOf(name);
  }

  Object run(Engine engine) {
    return run(Storage.ARRAYS.on(engine));
  }

  Object run(Storage.Routines routines) {
    return routines.call(Object.class, routine, arguments.values().toArray());
  }

  @Override
  public String toString() {
    return routine + Arrays.deepToString(arguments.values().toArray());
  }
}
