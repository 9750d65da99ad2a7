package org.lyapunov4j.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.ModelVariables;
import org.lyapunov4j.internal.formats.Models;
import org.lyapunov4j.internal.formats.Reading;
import org.lyapunov4j.io.TableLayout;

/** The files of one command, each read once however many options name it. */
final class Inputs {
  private final Streams streams;
  private final Reading reading;
  private final Map<String, Contents> files = new HashMap<>();
  private final List<Source> taken = new ArrayList<>();

  /** {@code FILE} or {@code FILE:NAME}. */
  private record Source(String file, @Nullable String name) {
    static Source parse(String argument) {
      int colon = argument.lastIndexOf(':');
      boolean endsDrive =
          File.separatorChar == '\\' && colon == 1 && Character.isLetter(argument.charAt(0));
      return colon > 0
              && !endsDrive
              && argument.substring(colon + 1).matches("\\w+(\\.\\w+)*")
              && !new File(argument).exists()
          ? new Source(argument.substring(0, colon), argument.substring(colon + 1))
          : new Source(argument, null);
    }
  }

  Inputs(Streams streams, List<TableLayout> layout) {
    Set<String> said = new HashSet<>();
    Consumer<String> once =
        warning -> {
          if (said.add(warning)) {
            streams.warn(warning);
          }
        };
    this.streams = streams;
    this.reading =
        Reading.of(
            once,
            layout,
            choice -> "--" + choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  /** Says each thing once. */
  void warn(String warning) {
    reading.warnings().accept(warning);
  }

  /** The default name is the option's letter. */
  Matrix matrix(String argument, String letter) throws IOException {
    Source source = Source.parse(argument);
    Contents contents = contents(source.file(), false);
    taken.add(new Source(source.file(), source.name() != null ? source.name() : letter));
    if (source.name() != null) {
      return contents.matrix(source.name());
    }
    // In a model's file the one variable present may well be the wrong one.
    boolean named =
        contents.names().size() > 1
            || (!contents.names().isEmpty()
                && argument.toLowerCase(Locale.ROOT).matches(".*\\.mat(\\.gz)?"));
    return named ? ModelVariables.of(contents, null).take(letter) : contents.matrix();
  }

  /** A MODEL, or a struct of it, with some of its matrices perhaps given otherwise. */
  StateSpace model(String argument, Map<String, Matrix> given, boolean discrete)
      throws IOException {
    Source source = Source.parse(argument);
    return Models.read(
        ModelVariables.of(contents(source.file(), true), source.name()),
        given,
        discrete,
        reading.warnings());
  }

  /** The sample time in the file that A came from. It also warns as {@link #warnOfUnused} does. */
  OptionalDouble inspectAround(String fileA, int order, String settled, boolean discrete)
      throws IOException {
    Source source = Source.parse(fileA);
    ModelVariables variables = warnOfUnused(fileA, order, settled);
    // Another variable than A, such as Ad, need not be in the file's kind of time.
    return source.name() == null || source.name().matches("(.*\\.)?[Aa]")
        ? variables.sampleTime(discrete)
        : OptionalDouble.empty();
  }

  /**
   * Warns of the matrices beside A that no option has taken.
   *
   * @param settled the letters of the matrices that are of no use, or have come from anywhere
   */
  ModelVariables warnOfUnused(String fileA, int order, String settled) throws IOException {
    Source source = Source.parse(fileA);
    ModelVariables variables =
        ModelVariables.beside(
            contents(source.file(), false), Objects.requireNonNullElse(source.name(), ""));
    taken.stream()
        .filter(each -> each.file().equals(source.file()))
        .forEach(each -> variables.markUsed(String.valueOf(each.name())));
    variables.warnOfUnused(
        order, name -> !settled.contains(name.toUpperCase(Locale.ROOT)), reading.warnings());
    return variables;
  }

  /** Refuses to write over a file that has been read. */
  void protect(String option, Path target) throws IOException {
    for (Contents contents : files.values()) {
      for (Path file : contents.files()) {
        if (Files.isRegularFile(target) && Files.isSameFile(file, target)) {
          throw new InvalidInputException(
              option,
              0,
              "names " + target + ", which is an input and would be lost. Choose another file");
        }
      }
    }
  }

  private Contents contents(String file, boolean folderToo) throws IOException {
    Contents contents = files.get(file);
    if (contents == null) {
      if (file.equals(Streams.DASH)) {
        contents = Contents.read("standard input", streams.in(), reading);
      } else {
        contents =
            folderToo
                ? Contents.readFileOrFolder(Path.of(file), reading)
                : Contents.read(Path.of(file), reading);
      }
      files.put(file, contents);
    }
    return contents;
  }
}
