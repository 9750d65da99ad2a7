package org.lyapunov4j.internal.loading;

import java.util.List;
import java.util.Locale;
import org.bytedeco.javacpp.Loader;

/** What differs from one operating system to the next: where libraries are, and what to advise. */
enum Host {
  LINUX(
      "glibc 2.34 or later, and libstdc++",
      "Install it (Debian and Ubuntu: apt-get install libslicot0), or give its path"),
  MACOSX(
      "macOS 15 or later", "Build it as a shared library from SLICOT's sources, and give its path"),
  WINDOWS(
      "a Java for x86-64, and no policy that forbids DLLs in that folder",
      "Build it as a 64-bit DLL from SLICOT's sources, put the DLLs that it needs beside it, and"
          + " give its path");

  static final List<String> PLATFORMS =
      List.of("linux-x86_64", "linux-arm64", "windows-x86_64", "macosx-x86_64", "macosx-arm64");

  /** What the native libraries need. */
  final String needs;

  /** How to get SLICOT. */
  final String slicotRemedy;

  Host(String needs, String slicotRemedy) {
    this.needs = needs;
    this.slicotRemedy = slicotRemedy;
  }

  /** Of a platform that is among {@link #PLATFORMS}. */
  static Host current() {
    String platform = Loader.Detector.getPlatform();
    return valueOf(platform.substring(0, platform.indexOf('-')).toUpperCase(Locale.ROOT));
  }

  /** The newest comes first. Windows would search the working folder, so there it must be named. */
  List<String> slicotFiles() {
    return switch (this) {
      case LINUX -> List.of("libslicot.so.5", "libslicot.so.1", "libslicot.so.0");
      case MACOSX -> List.of("/opt/homebrew/lib/libslicot.dylib", "/usr/local/lib/libslicot.dylib");
      case WINDOWS -> List.of();
    };
  }
}
