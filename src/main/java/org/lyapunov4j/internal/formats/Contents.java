package org.lyapunov4j.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Listing;
import org.lyapunov4j.internal.formats.common.ModelCall;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.formats.common.Usage;
import org.lyapunov4j.internal.formats.common.Variable;

/** The variables of one file or folder, with messages that name it. */
public final class Contents {
  private final String label;
  private final List<Variable> variables;
  private final @Nullable ModelCall call;
  private final List<String> modelWarnings;
  private final Usage usage;
  private final List<Path> files;

  private Contents(String label, Listing listing, List<Path> files) {
    this.label = label;
    this.variables = listing.variables();
    this.call = listing.call();
    this.usage = listing.usage();
    this.modelWarnings = listing.modelWarnings();
    this.files = files;
  }

  /** Reads a file. */
  public static Contents read(Path path, Reading reading) throws IOException {
    String label = path.toString();
    try {
      if (Files.isDirectory(path)) {
        throw new FormatException("this is a folder, not a file");
      }
      return new Contents(
          label, Formats.list(Source.of(path), label, reading.in(label)), List.of(path));
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** Reads a stream to its end. */
  public static Contents read(String label, InputStream in, Reading reading) throws IOException {
    try {
      return new Contents(label, Formats.list(Source.of(in), label, reading.in(label)), List.of());
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  /** Reads a file, or the files of a model that has one for each matrix. */
  public static Contents readFileOrFolder(Path path, Reading reading) throws IOException {
    List<Folders.Member> members = Folders.members(path).orElse(null);
    if (members == null) {
      return read(path, reading);
    }
    return new Contents(
        path.toString(),
        new Listing(
            members.stream().map(member -> new MemberReader(member, reading).variable()).toList()),
        members.stream().map(Folders.Member::file).toList());
  }

  /** Reads the file of one matrix once, when it is first needed. */
  private static final class MemberReader implements Variable.Decoder {
    private final Folders.Member member;
    private final Reading reading;
    private @Nullable Operand operand;

    MemberReader(Folders.Member member, Reading reading) {
      this.member = member;
      this.reading = reading;
    }

    Variable variable() {
      return new Variable(member.name(), () -> operand().claim(), this);
    }

    @Override
    public Entries decodeEntries() throws FormatException {
      Operand found = operand();
      try {
        return found.entries();
      } catch (FormatException e) {
        throw asClause(e);
      }
    }

    @Override
    public SparseBlock decodeSparse() throws FormatException {
      Operand found = operand();
      try {
        return found.sparse();
      } catch (FormatException e) {
        throw asClause(e);
      }
    }

    @Override
    public Matrix decode() throws FormatException {
      return decodeEntries().decode();
    }

    private Operand operand() throws FormatException {
      try {
        if (operand == null) {
          operand = read(member.file(), reading).operand();
        }
        return operand;
      } catch (IOException e) {
        throw asClause(e);
      }
    }

    private static FormatException asClause(IOException e) {
      return new FormatException(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""), e);
    }
  }

  /** The call that defines the model of a script. */
  public Optional<ModelCall> call() {
    return Optional.ofNullable(call);
  }

  /** The arguments of that call, as if they were the only variables of this file. */
  public Contents argumentsOf(ModelCall modelCall) {
    return new Contents(
        label, new Listing(modelCall.arguments(), null, modelWarnings, Usage.NONE), files);
  }

  /** Without the variables that a script has shown to be no part of its model. */
  public Contents ofModel() {
    List<Variable> own =
        Stream.concat(
                variables.stream().filter(variable -> !usage.foreign().contains(variable.name())),
                usage.earlier().stream())
            .toList();
    return new Contents(label, new Listing(own, call, modelWarnings, usage), files);
  }

  /** What a script shows by the use of its variables. */
  public Usage usage() {
    return usage;
  }

  /** Sentences for whoever takes a model from this file. */
  public List<String> modelWarnings() {
    return modelWarnings.stream().map(warning -> label + ": " + warning).toList();
  }

  /** What messages call it. */
  public String label() {
    return label;
  }

  /** The files that hold the variables. */
  public List<Path> files() {
    return files;
  }

  /** None if the format has no names. */
  public List<String> names() {
    return variables.stream().map(Variable::name).filter(name -> !name.isEmpty()).toList();
  }

  /** The only matrix. */
  public Operand operand() throws FormatException {
    if (variables.size() != 1) {
      throw fault("name the variable to read; " + inventory());
    }
    return operand(variables.get(0));
  }

  /** The variable of this name, or else that field of the file's only struct. */
  public Operand operand(String name) throws FormatException {
    boolean isField = !names().contains(name) && names().contains(onlyStruct() + name);
    return exactly(isField ? onlyStruct() + name : name);
  }

  /** The name of the only struct with its dot, or else nothing. */
  public String onlyStruct() {
    List<String> structs =
        names().stream()
            .filter(name -> name.contains("."))
            .map(name -> name.substring(0, name.indexOf('.') + 1))
            .distinct()
            .toList();
    return structs.size() == 1 ? structs.get(0) : "";
  }

  /** The variable of just this name. */
  public Operand exactly(String name) throws FormatException {
    List<Variable> found =
        variables.stream().filter(variable -> variable.name().equals(name)).toList();
    if (found.size() == 1) {
      return operand(found.get(0));
    }
    // What is missing is most likely inside a model object, whose own refusal has the remedy.
    Optional<Variable> object =
        variables.stream()
            .filter(Variable::isModelObject)
            .min(Comparator.comparing(variable -> !name.startsWith(variable.name() + ".")));
    if (found.isEmpty() && object.isPresent()) {
      return Operand.of(object.get(), label);
    }
    throw fault(
        "there is "
            + (found.isEmpty() ? "no" : "more than one")
            + " variable "
            + name
            + "; "
            + inventory());
  }

  /** A refusal that starts with the file. */
  public FormatException fault(String cause) {
    return new FormatException(cause).in(label);
  }

  private String inventory() {
    return names().isEmpty()
        ? "the file has no named variables"
        : "the file holds " + String.join(", ", names());
  }

  private Operand operand(Variable variable) throws FormatException {
    return Operand.of(variable, label + (variable.name().isEmpty() ? "" : ":" + variable.name()));
  }
}
