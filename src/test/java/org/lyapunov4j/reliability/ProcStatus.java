package org.lyapunov4j.reliability;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The figures in Linux's status files. */
final class ProcStatus {
  private ProcStatus() {}

  static long ofProcess(String field) throws IOException {
    return read("/proc/self/status", field);
  }

  static long ofThread(String field) throws IOException {
    return read("/proc/thread-self/status", field);
  }

  private static long read(String file, String field) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .findFirst()
        .orElseThrow();
  }
}
