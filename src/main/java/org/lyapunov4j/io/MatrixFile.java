package org.lyapunov4j.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.files.Text;

/**
 * A file of matrices: MATLAB level 5, Matrix Market, NumPy {@code .npy}, or text. Reading tells the
 * format from the content, and writing from the extension. Every format keeps full precision.
 *
 * <pre>{@code
 * Matrix a = MatrixFile.read(Path.of("model.mat")).matrix("A");
 * MatrixFile.write(Path.of("a.npy"), a);
 * }</pre>
 *
 * <p>MATLAB files need the optional dependency {@code us.hebi.matlab.mat:mfl-core}.
 */
public final class MatrixFile {
  private static final long MAX_BYTES = Integer.MAX_VALUE - 8;

  private final Path path;
  private final List<Variable> contents;

  private MatrixFile(Path path, List<Variable> contents) {
    this.path = path;
    this.contents = contents;
  }

  /**
   * Reads a file of up to 2 GiB.
   *
   * @param path the file
   * @return its contents
   * @throws MatrixFileException if the file is too large, damaged, or in no supported format
   * @throws IOException if it cannot be read
   */
  public static MatrixFile read(Path path) throws IOException {
    if (Files.isDirectory(Checks.present("path", 0, path))) {
      throw new MatrixFileException(path + ": this is a folder, not a file.");
    }
    if (Files.size(path) > MAX_BYTES) {
      throw new MatrixFileException(path + ": the file is larger than the limit of 2 GiB.");
    }
    try {
      return new MatrixFile(path, list(Files.readAllBytes(path)));
    } catch (MatrixFileException e) {
      throw new MatrixFileException(path + ": " + e.getMessage() + ".", e);
    }
  }

  private static List<Variable> list(byte[] bytes) throws MatrixFileException {
    if (MatlabIndex.recognizes(bytes)) {
      return MatlabIndex.list(bytes);
    }
    if (NpyFormat.recognizes(bytes)) {
      return List.of(new Variable("", () -> NpyFormat.read(bytes)));
    }
    String text = Text.decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw new MatrixFileException(
          "this is a binary file in no supported format. Unpack an archive first, and save a"
              + " spreadsheet as CSV, a MATLAB variable with -v7, or a NumPy array with"
              + " numpy.save");
    }
    List<Line> lines = Line.split(text);
    if (MatrixMarketFormat.recognizes(lines)) {
      return List.of(new Variable("", () -> MatrixMarketFormat.read(lines)));
    }
    if (OctaveFormat.recognizes(lines)) {
      return OctaveFormat.list(lines);
    }
    List<Line> content = Line.withoutComments(lines);
    return BracketFormat.recognizes(content)
        ? BracketFormat.list(content)
        : List.of(new Variable("", () -> TableFormat.read(content)));
  }

  /**
   * Lists the variables.
   *
   * @return their names, or none if the format has no names
   */
  public List<String> variables() {
    return contents.stream().map(Variable::name).filter(name -> !name.isEmpty()).toList();
  }

  /**
   * Returns the only matrix of the file.
   *
   * @return the matrix, dense whatever its storage
   * @throws MatrixFileException if there is not exactly one, or it is damaged, complex or too large
   */
  public Matrix matrix() throws MatrixFileException {
    if (contents.size() != 1) {
      throw new MatrixFileException(path + ": name the variable to read; " + inventory());
    }
    return decode(contents.get(0));
  }

  /**
   * Returns one variable.
   *
   * @param name its name
   * @return the matrix, dense whatever its storage
   * @throws MatrixFileException if it is missing, damaged, complex, too large or not a matrix
   */
  public Matrix matrix(String name) throws MatrixFileException {
    List<Variable> found =
        contents.stream().filter(variable -> variable.name().equals(name)).toList();
    if (found.size() != 1) {
      throw new MatrixFileException(
          path
              + ": there is "
              + (found.isEmpty() ? "no" : "more than one")
              + " variable "
              + name
              + "; "
              + inventory());
    }
    return decode(found.get(0));
  }

  private String inventory() {
    return variables().isEmpty()
        ? "the file has no named variables."
        : "the file holds " + String.join(", ", variables()) + ".";
  }

  private Matrix decode(Variable variable) throws MatrixFileException {
    try {
      return variable.decoder().decode();
    } catch (MatrixFileException e) {
      throw new MatrixFileException(
          path
              + (variable.name().isEmpty() ? "" : ":" + variable.name())
              + ": "
              + e.getMessage()
              + ".",
          e);
    }
  }

  /**
   * Writes a matrix, under the name X if the format has names.
   *
   * @param path the file, as for {@link #write(Path, String, Matrix)}
   * @param matrix the matrix
   * @throws IOException if the file cannot be written
   */
  public static void write(Path path, Matrix matrix) throws IOException {
    write(path, "X", matrix);
  }

  /**
   * Writes a matrix. An existing file is replaced only once the new one is complete.
   *
   * @param path the file: {@code .mat}, {@code .mtx}, {@code .npy}, {@code .csv}, {@code .tsv}, or
   *     else text with spaces
   * @param name the variable's name in a MATLAB file
   * @param matrix the matrix
   * @throws InvalidInputException if the name is not one that MATLAB accepts
   * @throws IOException if the file cannot be written
   */
  public static void write(Path path, String name, Matrix matrix) throws IOException {
    String file = Checks.present("path", 0, path).toString().toLowerCase(Locale.ROOT);
    Checks.present("matrix", 0, matrix);
    if (!Checks.present("name", 0, name).matches("[A-Za-z]\\w{0,62}")) {
      throw new InvalidInputException(
          "name", 0, "is '" + name + "', which is not a MATLAB variable name");
    }
    AtomicFile.replace(
        path,
        out -> {
          switch (file.substring(file.lastIndexOf('.') + 1)) {
            case "mat" -> {
              MatlabIndex.requireLibrary();
              MatlabFormat.write(out, name, matrix);
            }
            case "npy" -> NpyFormat.write(out, matrix);
            case "mtx" -> MatrixMarketFormat.write(out, matrix);
            case "csv" -> TableFormat.write(out, ',', matrix);
            case "tsv" -> TableFormat.write(out, '\t', matrix);
            default -> TableFormat.write(out, ' ', matrix);
          }
        });
  }
}
