package org.lyapunov4j.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/** Compiles and runs Java statements from the documentation. */
public final class Snippet {
  private Snippet() {}

  /** The statements may start with imports, and must end by returning something. */
  public static Object run(Path folder, String statements) throws Exception {
    assumeTrue(
        ModuleLayer.boot().findModule("jdk.compiler").isPresent(), "this Java has no compiler");
    String imports =
        statements
            .lines()
            .filter(line -> line.startsWith("import "))
            .collect(Collectors.joining("\n"));
    String body =
        statements
            .lines()
            .filter(line -> !line.startsWith("import "))
            .collect(Collectors.joining("\n"));
    Path source =
        Files.writeString(
            folder.resolve("Documented.java"),
            imports
                + "\n"
                + "public class Documented implements java.util.concurrent.Callable<Object> {"
                + " public Object call() throws Exception {\n"
                + body
                + "\n}}");
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(status).as("%s", messages).isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Snippet.class.getClassLoader())) {
      return ((Callable<?>) loader.loadClass("Documented").getConstructor().newInstance()).call();
    }
  }
}
