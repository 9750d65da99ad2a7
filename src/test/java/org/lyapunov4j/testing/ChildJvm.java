package org.lyapunov4j.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Runs a main class in a JVM of its own, for whatever could crash, hang or print. */
public final class ChildJvm {
  private final ProcessBuilder builder = new ProcessBuilder();
  private final List<String> options =
      new ArrayList<>(List.of("--enable-native-access=ALL-UNNAMED"));
  private Predicate<String> keptJars = entry -> true;

  /** Standard output and standard error are merged. */
  public record Result(int status, String output) {}

  /** A JVM that frees nothing, so that no reused garbage hides a call's share of the heap. */
  public static ChildJvm withoutCollector() {
    return new ChildJvm()
        .option("-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xmx6g", "-Xlog:disable");
  }

  public ChildJvm option(String... added) {
    options.addAll(List.of(added));
    return this;
  }

  public ChildJvm environment(String name, String value) {
    builder.environment().put(name, value);
    return this;
  }

  public ChildJvm withoutJar(String pattern) {
    keptJars = keptJars.and(entry -> !Path.of(entry).getFileName().toString().matches(pattern));
    return this;
  }

  public Result run(Class<?> main, String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(options);
    command.addAll(
        List.of(
            "-cp",
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.isEmpty())
                .filter(keptJars)
                .collect(Collectors.joining(File.pathSeparator)),
            main.getName()));
    command.addAll(List.of(arguments));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Path log = Files.createTempFile("lyapunov4j", ".log");
    try {
      Process process =
          builder.command(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        process.destroyForcibly();
        throw new AssertionError("The child JVM hangs. Its output: " + Files.readString(log));
      }
      return new Result(process.exitValue(), Files.readString(log));
    } finally {
      Files.delete(log);
    }
  }
}
