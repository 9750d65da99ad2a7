package org.lyapunov4j.cli.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.common.Entries;

/** What {@code -o} and {@code --plot} name. Each may be absent, or standard output. */
public record Targets(@Nullable Path result, boolean isModel, @Nullable Path plot) {
  /** Whether all of the result is to be printed. */
  public boolean pipesResult() {
    return Streams.isStandard(result);
  }

  /** Whether the plot is printed, in the place of the result. */
  public boolean pipesPlot() {
    return Streams.isStandard(plot);
  }

  /** The result's file, if it has one. */
  public @Nullable Path file() {
    return pipesResult() ? null : result;
  }

  /** Fails now if writing is sure to, so that long work need not be done first. */
  public void check(boolean json) throws IOException {
    Path file = file();
    if (file != null) {
      output(file);
      AtomicFile.requireWritable(file);
    }
    if (pipesPlot() && (json || pipesResult())) {
      throw refusal("is standard output, which cannot take the result as well");
    }
    if (plot == null || pipesPlot()) {
      return;
    }
    String name = String.valueOf(plot.getFileName()).toLowerCase(Locale.ROOT);
    if (name.contains(".") && !name.endsWith(".svg")) {
      throw refusal("is " + plot + ", but a plot is drawn as SVG only. Use the extension .svg");
    }
    if (file != null
        && file.toAbsolutePath().normalize().equals(plot.toAbsolutePath().normalize())) {
      throw refusal("names the same file as -o");
    }
    AtomicFile.requireWritable(plot);
  }

  /** Writes those of the two that are wanted. */
  public void write(Streams streams, Map<String, Entries> variables, Supplier<String> svg)
      throws IOException {
    if (pipesPlot()) {
      streams.out().print(svg.get());
    } else if (plot != null) {
      byte[] drawing = svg.get().getBytes(StandardCharsets.UTF_8);
      AtomicFile.replace(plot, out -> out.write(drawing));
    }
    Path file = file();
    if (file != null) {
      output(file).write(variables);
    }
  }

  private Output output(Path file) throws IOException {
    return isModel ? Output.forModel(file) : Output.forMatrix(file);
  }

  private static InvalidInputException refusal(String fault) {
    return new InvalidInputException("--plot", 0, fault);
  }
}
