package org.lyapunov4j.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lyapunov4j.Matrix;

/** The variables of one file or folder, with messages that name it. */
public final class Contents {
  private static final Pattern MATRIX_IN_FOLDER =
      Pattern.compile("([A-Za-z]\\w*)\\.(?i:mtx|mm|npy|mat|csv|tsv|txt|dat)(?i:\\.gz)?");

  private final String label;
  private final List<Variable> variables;
  private final List<Path> files;

  private Contents(String label, List<Variable> variables, List<Path> files) {
    this.label = label;
    this.variables = variables;
    this.files = files;
  }

  /** Reads a file. */
  public static Contents read(Path path, Reading reading) throws IOException {
    if (Files.isDirectory(path)) {
      throw new FormatException("this is a folder, not a file").in(path.toString());
    }
    if (Files.size(path) > Archives.MAX_BYTES) {
      throw tooLarge(path.toString());
    }
    return of(path.toString(), Files.readAllBytes(path), List.of(path), reading);
  }

  /** Reads a stream to its end. */
  public static Contents read(String label, InputStream in, Reading reading) throws IOException {
    byte[] bytes = in.readNBytes(Archives.MAX_BYTES);
    if (in.read() >= 0) {
      throw tooLarge(label);
    }
    return of(label, bytes, List.of(), reading);
  }

  /** Reads a file, or a folder whose files are named for their matrices. */
  public static Contents readFileOrFolder(Path path, Reading reading) throws IOException {
    if (!Files.isDirectory(path)) {
      return read(path, reading);
    }
    List<Path> files;
    try (Stream<Path> listed = Files.list(path)) {
      files =
          listed
              .filter(
                  file -> MATRIX_IN_FOLDER.matcher(String.valueOf(file.getFileName())).matches())
              .sorted()
              .toList();
    }
    List<Variable> variables = new ArrayList<>();
    for (Path file : files) {
      String name = String.valueOf(file.getFileName()).replaceFirst("\\..*", "");
      variables.add(new Variable(name, () -> onlyMatrixOf(file, reading)));
    }
    return new Contents(path.toString(), variables, files);
  }

  private static Matrix onlyMatrixOf(Path file, Reading reading) throws FormatException {
    try {
      return read(file, reading).matrix();
    } catch (IOException e) {
      throw new FormatException(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""), e);
    }
  }

  private static Contents of(String label, byte[] bytes, List<Path> files, Reading reading)
      throws FormatException {
    try {
      return new Contents(label, Formats.list(bytes, reading.in(label)), files);
    } catch (FormatException e) {
      throw e.in(label);
    }
  }

  private static FormatException tooLarge(String label) {
    return new FormatException("the file is larger than the limit of 2 GiB").in(label);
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
  public Matrix matrix() throws FormatException {
    if (variables.size() != 1) {
      throw fault("name the variable to read; " + inventory());
    }
    return decode(variables.get(0));
  }

  /** The variable of this name, or else that field of the file's only struct. */
  public Matrix matrix(String name) throws FormatException {
    return decode(
        variable(
            names().contains(name) || !names().contains(onlyStruct() + name)
                ? name
                : onlyStruct() + name));
  }

  /** The name of the only struct with its dot, or else nothing. */
  String onlyStruct() {
    List<String> structs =
        names().stream()
            .filter(name -> name.contains("."))
            .map(name -> name.substring(0, name.indexOf('.') + 1))
            .distinct()
            .toList();
    return structs.size() == 1 ? structs.get(0) : "";
  }

  Variable variable(String name) throws FormatException {
    List<Variable> found =
        variables.stream().filter(variable -> variable.name().equals(name)).toList();
    if (found.size() != 1) {
      throw fault(
          "there is "
              + (found.isEmpty() ? "no" : "more than one")
              + " variable "
              + name
              + "; "
              + inventory());
    }
    return found.get(0);
  }

  FormatException fault(String cause) {
    return new FormatException(cause).in(label);
  }

  private String inventory() {
    return names().isEmpty()
        ? "the file has no named variables"
        : "the file holds " + String.join(", ", names());
  }

  private Matrix decode(Variable variable) throws FormatException {
    try {
      return variable.decoder().decode();
    } catch (FormatException e) {
      throw e.in(label + (variable.name().isEmpty() ? "" : ":" + variable.name()));
    }
  }
}
