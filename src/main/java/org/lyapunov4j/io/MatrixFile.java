package org.lyapunov4j.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SparseMatrix;
import org.lyapunov4j.complex.ComplexMatrix;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.published.Published;

/**
 * A file of matrices: MATLAB levels 4, 5 and 7.3, Matrix Market, NumPy, JSON or text, gzipped or
 * not. Reading tells the format from the content, and writing from the extension. Every format
 * keeps full precision.
 *
 * <pre>{@code
 * Matrix a = MatrixFile.read(Path.of("model.mat")).matrix("A");
 * MatrixFile.write(Path.of("a.npy"), a);
 * }</pre>
 *
 * <p>MATLAB files need the optional dependency {@code us.hebi.matlab.mat:mfl-core}, or for 7.3
 * {@code io.jhdf:jhdf}. Reading JSON needs {@code com.google.code.gson:gson}.
 */
public final class MatrixFile {
  private final Contents contents;

  private MatrixFile(Contents contents) {
    this.contents = contents;
  }

  /**
   * Reads a file of up to 2 GiB, packed and unpacked.
   *
   * @param path the file
   * @return its contents
   * @throws MatrixFileException if the file is too large, damaged, or in no supported format
   * @throws IOException if it cannot be read
   */
  public static MatrixFile read(Path path) throws IOException {
    return read(path, warning -> {});
  }

  /**
   * Reads a file, and tells of numbers in a table that may be its header or its index.
   *
   * @param path the file
   * @param warnings gets a sentence for each doubt, by the time that the matrix is returned
   * @param layout settles those doubts
   * @return its contents
   * @throws MatrixFileException if the file is too large, damaged, or in no supported format
   * @throws IOException if it cannot be read
   */
  public static MatrixFile read(Path path, Consumer<String> warnings, TableLayout... layout)
      throws IOException {
    try {
      return new MatrixFile(
          Contents.read(Checks.present("path", 0, path), Reading.of(warnings, layout)));
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Lists the variables.
   *
   * @return their names, such as {@code sys.A} for the field of a struct, or none if the format has
   *     no names
   */
  public List<String> variables() {
    return contents.names();
  }

  /**
   * Returns the only matrix of the file.
   *
   * @return the matrix, dense whatever its storage
   * @throws MatrixFileException if there is not exactly one, or it is damaged, complex or too large
   */
  public Matrix matrix() throws MatrixFileException {
    try {
      return contents.operand().matrix();
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Returns one variable.
   *
   * @param name its name, or that of a field of the file's only struct
   * @return the matrix, dense whatever its storage
   * @throws MatrixFileException if it is missing, damaged, complex, too large or not a matrix
   */
  public Matrix matrix(String name) throws MatrixFileException {
    try {
      return contents.operand(name).matrix();
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Returns the only matrix of the file, without making it dense if it is stored as sparse.
   *
   * @return its entries that are not zero
   * @throws MatrixFileException if there is not exactly one, or it is damaged, complex or too large
   */
  public SparseMatrix sparseMatrix() throws MatrixFileException {
    try {
      return Published.of(contents.operand().sparse());
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Returns one variable, without making it dense if it is stored as sparse.
   *
   * @param name its name, or that of a field of the file's only struct
   * @return its entries that are not zero
   * @throws MatrixFileException if it is missing, damaged, complex, too large or not a matrix
   */
  public SparseMatrix sparseMatrix(String name) throws MatrixFileException {
    try {
      return Published.of(contents.operand(name).sparse());
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Returns the only matrix of the file, which may be real or complex.
   *
   * @return the matrix
   * @throws MatrixFileException if there is not exactly one, or it is damaged or too large
   */
  public ComplexMatrix complexMatrix() throws MatrixFileException {
    try {
      return contents.operand().entries().complex();
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Returns one variable, which may be real or complex.
   *
   * @param name its name, or that of a field of the file's only struct
   * @return the matrix
   * @throws MatrixFileException if it is missing, damaged, too large or not a matrix
   */
  public ComplexMatrix complexMatrix(String name) throws MatrixFileException {
    try {
      return contents.operand(name).entries().complex();
    } catch (FormatException e) {
      throw new MatrixFileException(e);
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
   * @param path the file: {@code .mat}, {@code .mtx}, {@code .npy}, {@code .npz}, {@code .json},
   *     {@code .m}, {@code .csv} or {@code .tsv}, each perhaps with {@code .gz}; text with spaces
   *     if the extension names no format
   * @param name the variable's name, if the format has names
   * @param matrix the matrix
   * @throws InvalidInputException if the name is not one that MATLAB accepts
   * @throws MatrixFileException if the extension names another format
   * @throws IOException if the file cannot be written
   */
  public static void write(Path path, String name, Matrix matrix) throws IOException {
    write(path, name, Entries.of(Checks.present("matrix", 0, matrix)));
  }

  /**
   * Writes a complex matrix.
   *
   * @param path the file, as for {@link #write(Path, String, Matrix)}
   * @param name the variable's name, if the format has names
   * @param matrix the matrix
   * @throws InvalidInputException if the name is not one that MATLAB accepts
   * @throws IOException if the file cannot be written, or the extension names another format
   */
  public static void writeComplex(Path path, String name, ComplexMatrix matrix) throws IOException {
    write(path, name, Entries.of(Checks.present("matrix", 0, matrix)));
  }

  private static void write(Path path, String name, Entries matrix) throws IOException {
    Checks.present("path", 0, path);
    if (!Checks.present("name", 0, name).matches("[A-Za-z]\\w{0,62}")) {
      throw new InvalidInputException(
          "name", 0, "is '" + name + "', which is not a MATLAB variable name");
    }
    try {
      Output.forMatrix(path).write(Map.of(name, matrix));
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }
}
