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
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.cli.output.Progress;
import org.lyapunov4j.cli.output.Streams;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.formats.models.ModelVariables;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.models.TimeDomain;
import org.lyapunov4j.io.TableLayout;

/** The files of one command, each read once however many options name it. */
final class Inputs {
  final Progress progress;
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

  Inputs(Streams streams, List<TableLayout> layout, Progress progress) {
    this.progress = progress;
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
  Operand operand(String argument, String letter) throws IOException {
    Source source = Source.parse(argument);
    Contents contents = contents(source.file(), false);
    taken.add(new Source(source.file(), source.name() != null ? source.name() : letter));
    if (source.name() != null) {
      return contents.operand(source.name());
    }
    String displaced =
        "%s: -%s takes the variable %2$s as the script leaves it, which may not be the %2$s of"
            + " %3$s.";
    contents
        .call()
        .filter(call -> call.displaced().contains(letter))
        .ifPresent(call -> warn(displaced.formatted(contents.label(), letter, call.description())));
    // In a model's file the one variable present may well be the wrong one.
    boolean named =
        contents.names().size() > 1
            || contents.call().isPresent()
            || (!contents.names().isEmpty()
                && argument.toLowerCase(Locale.ROOT).matches(".*\\.mat(\\.gz)?"));
    return named ? ModelVariables.forLetter(contents, letter).take(letter) : contents.operand();
  }

  /** The E or F of an equation of this order, or null for the identity. */
  @Nullable Operand descriptor(@Nullable String argument, String letter, int order)
      throws IOException {
    Operand operand = argument == null ? null : operand(argument, letter);
    return operand == null || operand.isEmpty() ? null : operand.shaped(letter, order, order);
  }

  /** A MODEL, or a struct of it, with some of its matrices perhaps given otherwise. */
  Model model(String argument, Map<String, Operand> given, TimeDomain.Choice choice)
      throws IOException {
    Source source = Source.parse(argument);
    return Models.read(
        ModelVariables.of(contents(source.file(), true), source.name()),
        given,
        choice,
        reading.warnings());
  }

  /**
   * The order of a first-order model that has no C, with a warning that its states are its outputs.
   */
  OptionalInt orderWithoutOutputs(@Nullable String model, @Nullable Operand givenA)
      throws IOException {
    Operand a = givenA;
    if (model != null) {
      Source source = Source.parse(model);
      ModelVariables variables = ModelVariables.of(contents(source.file(), true), source.name());
      if (variables.hasOutputs() || (a == null && !variables.has(variables.spelled("A")))) {
        return OptionalInt.empty();
      }
      a = a == null ? variables.take("A") : a;
    }
    if (a == null) {
      return OptionalInt.empty();
    }
    warn("There is no C, so the outputs are the states.");
    return OptionalInt.of(a.shape().requireSquare("A"));
  }

  /** The time domain by the user's choice, and by the file that A came from. */
  TimeDomain timeDomain(String fileA, TimeDomain.Choice choice) throws IOException {
    String name = Source.parse(fileA).name();
    // Another variable than A, such as Ad, need not be in the file's kind of time.
    return name == null || name.matches("(.*\\.)?[Aa]")
        ? beside(fileA).timeDomain(choice, reading.warnings())
        : choice.alone("--discrete was not given, and a file's sample time holds only for its A");
  }

  /**
   * Warns of the matrices beside A that no option has taken.
   *
   * @param accountedFor the letters of the matrices that are of no use, or have come from anywhere
   */
  void warnOfUnused(String fileA, int order, String accountedFor) throws IOException {
    ModelVariables variables = beside(fileA);
    taken.stream()
        .filter(each -> each.file().equals(Source.parse(fileA).file()))
        .forEach(each -> variables.markUsed(String.valueOf(each.name())));
    variables.warnOfUnused(
        order, name -> !accountedFor.contains(name.toUpperCase(Locale.ROOT)), reading.warnings());
  }

  /** Warns if the file of an argument also has the variable of an option that was not given. */
  void warnIfBeside(String argument, String letter) throws IOException {
    Contents contents = contents(Source.parse(argument).file(), false);
    if (contents.names().contains(letter)
        && taken.stream().noneMatch(each -> letter.equals(each.name()))) {
      warn(contents.label() + ": " + letter + " was not used. Give -" + letter + " to use it.");
    }
  }

  private ModelVariables beside(String fileA) throws IOException {
    Source source = Source.parse(fileA);
    return ModelVariables.beside(
        contents(source.file(), false), Objects.requireNonNullElse(source.name(), ""));
  }

  /** Refuses to write over a file that has been read. */
  void protect(String option, @Nullable Path target) throws IOException {
    if (target == null || Streams.isStandard(target)) {
      return;
    }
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
