package org.lyapunov4j.reliability;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The memory of this process, as Linux reports it. */
public final class Resident {
  private Resident() {}

  /** VmRSS, VmHWM or VmSize. */
  public static long bytes(String field) throws IOException {
    return 1024 * ProcStatus.ofProcess(field);
  }

  /** How far the call raises the resident size, at its peak. */
  public static long peakAddedBy(Runnable call) throws IOException {
    Files.writeString(Path.of("/proc/self/clear_refs"), "5");
    long before = bytes("VmRSS");
    call.run();
    return bytes("VmHWM") - before;
  }
}
