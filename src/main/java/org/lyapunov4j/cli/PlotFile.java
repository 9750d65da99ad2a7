package org.lyapunov4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.files.AtomicFile;

/** Where {@code --plot} goes. */
record PlotFile(Path path) {
  boolean isStandardOutput() {
    return path.toString().equals(Streams.DASH);
  }

  /** Fails now if writing is sure to, so that long work need not be done first. */
  void check(Inputs inputs, @Nullable Path output) throws IOException {
    if (isStandardOutput()) {
      return;
    }
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    if (name.contains(".") && !name.endsWith(".svg")) {
      throw new InvalidInputException(
          "--plot", 0, "is " + path + ", but a plot is drawn as SVG only. Use the extension .svg");
    }
    if (output != null
        && output.toAbsolutePath().normalize().equals(path.toAbsolutePath().normalize())) {
      throw new InvalidInputException("--plot", 0, "names the same file as -o");
    }
    AtomicFile.requireWritable(path);
    inputs.protect("--plot", path);
  }

  void write(Streams streams, String svg) throws IOException {
    if (isStandardOutput()) {
      streams.out().print(svg);
    } else {
      AtomicFile.replace(path, out -> out.write(svg.getBytes(UTF_8)));
    }
  }
}
