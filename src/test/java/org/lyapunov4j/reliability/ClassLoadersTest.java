package org.lyapunov4j.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lyapunov4j.testing.ChildJvm.SILENT_SUCCESS;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lyapunov4j.Engine;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.Bindings;
import org.lyapunov4j.internal.loading.NativeLibrary;
import org.lyapunov4j.testing.ChildJvm;
import org.lyapunov4j.testing.Kind;
import org.lyapunov4j.testing.Needs;

/** Two applications in one child JVM, as in a server, each with its own class loader. */
@Tag("slow")
public final class ClassLoadersTest {
  private static final String NO_JAR = "none";
  private static final String JAVACPP = "javacpp-.*";
  private static final String BYTEDECO = "(javacpp|openblas)-.*";

  @Test
  void theyTakeTurnsOnTheReference() throws Exception {
    Needs.engine(Engine.REFERENCE);
    assertThat(new ChildJvm().run(ClassLoadersTest.class, "reference", NO_JAR))
        .isEqualTo(SILENT_SUCCESS);
  }

  @Test
  void theyShareTheBoundOnCallers() throws Exception {
    assertThat(new ChildJvm().run(ClassLoadersTest.class, "bound", NO_JAR))
        .isEqualTo(SILENT_SUCCESS);
  }

  @ParameterizedTest
  @ValueSource(strings = {JAVACPP, BYTEDECO})
  void aJavaCppInTheirParentGetsARemedyThatWorks(String shared) throws Exception {
    String remedy = "--add-opens java.base/java.lang=ALL-UNNAMED";
    assertThat(new ChildJvm().run(ClassLoadersTest.class, "both", shared).output())
        .contains("EngineUnavailableException: JavaCPP is in another class loader", remedy)
        .doesNotContain("glibc");
    assertThat(new ChildJvm().option(remedy.split(" ")).run(ClassLoadersTest.class, "both", shared))
        .isEqualTo(SILENT_SUCCESS);
  }

  public static void main(String[] arguments) throws Exception {
    Predicate<String> shared = jar -> jar.matches(arguments[1]);
    ClassLoader parent = loader(shared, ClassLoader.getPlatformClassLoader());
    ClassLoader one = loader(shared.negate(), parent);
    ClassLoader other = loader(shared.negate(), parent);
    switch (arguments[0]) {
      case "reference" -> {
        Object alone = call(one, "separations", "REFERENCE");
        assertThat(call(other, "separations", "REFERENCE")).isEqualTo(alone);
        FutureTask<Object> first = Callers.start(() -> call(one, "separations", "REFERENCE"));
        assertThat(call(other, "separations", "REFERENCE")).isEqualTo(alone);
        assertThat(first.get()).isEqualTo(alone);
      }
      case "bound" -> {
        Object alone = call(other, "separations", "FAST");
        call(one, "takeEveryPlace", "enter");
        FutureTask<Object> waiting = Callers.start(() -> call(other, "separations", "FAST"));
        Callers.awaitInside("_enter");
        Thread.sleep(500);
        assertThat(Callers.isInside("_enter")).isTrue();
        call(one, "takeEveryPlace", "leave");
        assertThat(waiting.get()).isEqualTo(alone);
      }
      default ->
          assertThat(call(one, "separations", "FAST"))
              .isEqualTo(call(other, "separations", "FAST"));
    }
  }

  public static List<Double> separations(String engine) {
    Random random = new Random(1);
    return Stream.generate(() -> new Kind(false, false, false).stable(random, 12).equation())
        .limit(engine.equals("FAST") ? 10 : 1000)
        .map(equation -> equation.using(Engine.valueOf(engine)).solve(Matrix.identity(12)))
        .map(solution -> (double) (float) solution.accuracy().separation())
        .toList();
  }

  /** No machine has more places than these. */
  public static void takeEveryPlace(String action) {
    int places = 32;
    NativeLibrary.require();
    Bindings.lyapunov4j_note_processors(places);
    for (int k = 0; k < places; k++) {
      if (action.equals("enter")) {
        assertThat(Bindings.lyapunov4j_enter()).isZero();
      } else {
        Bindings.lyapunov4j_leave();
      }
    }
  }

  private static Object call(ClassLoader loader, String method, String argument) throws Exception {
    return loader
        .loadClass(ClassLoadersTest.class.getName())
        .getMethod(method, String.class)
        .invoke(null, argument);
  }

  private static ClassLoader loader(Predicate<String> jars, ClassLoader parent) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (jars.test(new File(entry).getName())) {
        urls.add(new File(entry).toURI().toURL());
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }
}
