package org.lyapunov4j.reliability;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Threads that call the library, for the scenarios that run in a child JVM. */
final class Callers {
  private Callers() {}

  static <T> FutureTask<T> start(Callable<T> work) {
    return start(0, work);
  }

  static <T> FutureTask<T> start(long stackBytes, Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(null, task, "caller", stackBytes);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  /** Whether some thread is inside the native function whose name has this end. */
  static boolean isInside(String function) {
    return Thread.getAllStackTraces().values().stream()
        .anyMatch(
            stack ->
                stack.length > 0
                    && stack[0].isNativeMethod()
                    && stack[0].getMethodName().endsWith(function));
  }

  static void awaitInside(String function) throws InterruptedException {
    while (!isInside(function)) {
      Thread.sleep(1);
    }
  }
}
