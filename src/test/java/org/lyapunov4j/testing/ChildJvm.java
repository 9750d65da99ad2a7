package org.lyapunov4j.testing;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Runs a main class in a JVM of its own, for whatever could crash, hang or print. */
public final class ChildJvm {
  public static final Result SILENT_SUCCESS = new Result(0, "");

  private final ProcessBuilder builder = new ProcessBuilder();
  private final List<String> options =
      new ArrayList<>(
          List.of(
              "--enable-native-access=ALL-UNNAMED",
              "-Dfile.encoding=UTF-8",
              "-Dstdout.encoding=UTF-8"));
  private Predicate<String> keptJars = entry -> true;

  /** Standard output and standard error are merged, and lines end with LF. */
  public record Result(int status, String output) {}

  /** A JVM that frees nothing, so that no reused garbage hides a call's share of the heap. */
  public static ChildJvm withoutCollector() {
    return new ChildJvm()
        .option("-XX:+UnlockExperimentalVMOptions", "-XX:+UseEpsilonGC", "-Xmx6g", "-Xlog:disable");
  }

  /** The optimizing compiler takes some 13 MiB while it works, at no fixed time. */
  public ChildJvm withoutOptimizingCompiler() {
    return option("-XX:TieredStopAtLevel=1");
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

  public Result run(Class<?> main, String... arguments) throws Exception {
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
    Process process = builder.command(command).redirectErrorStream(true).start();
    FutureTask<byte[]> printed = new FutureTask<>(process.getInputStream()::readAllBytes);
    new Thread(printed).start();
    boolean ended = process.waitFor(5, TimeUnit.MINUTES);
    process.toHandle().destroyForcibly();
    String output = new String(printed.get(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    if (!ended) {
      throw new AssertionError("The child JVM hangs. Its output: " + output);
    }
    return new Result(process.exitValue(), output);
  }
}
