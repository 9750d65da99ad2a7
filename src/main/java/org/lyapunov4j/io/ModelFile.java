package org.lyapunov4j.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.FormatException;
import org.lyapunov4j.internal.formats.ModelVariables;
import org.lyapunov4j.internal.formats.Models;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.Reading;

/**
 * A whole model in one file: A, B, C, and if they are there D, E and the sample time {@code Ts} or
 * {@code dt}. The names may be in lower case, or fields of the file's only struct. A file with M, D
 * and K and no A holds a {@linkplain StateSpace#secondOrder second-order model}.
 *
 * <pre>{@code
 * StateSpace system = ModelFile.read(Path.of("plant.mat"), System.err::println);
 * ModelFile.write(Path.of("plant.npz"), system);
 * }</pre>
 *
 * <p>The formats and their optional dependencies are those of {@link MatrixFile}. A folder of files
 * such as {@code A.mtx} and {@code B.mtx} can be read too.
 */
public final class ModelFile {
  private ModelFile() {}

  /**
   * Reads a model.
   *
   * @param path the file or folder
   * @return the model
   * @throws MatrixFileException if the file is damaged, or a matrix is missing or cannot be read
   * @throws InvalidInputException if the matrices do not fit together, or are not finite
   * @throws IOException if it cannot be read
   */
  public static StateSpace read(Path path) throws IOException {
    return read(path, warning -> {});
  }

  /**
   * Reads a model, and tells of what may have been misread.
   *
   * @param path the file or folder
   * @param warnings gets a sentence for each doubt, such as a mass matrix that was not used
   * @param layout settles doubts about the headers and indices of tables
   * @return the model
   * @throws MatrixFileException if the file is damaged, or a matrix is missing or cannot be read
   * @throws InvalidInputException if the matrices do not fit together, or are not finite
   * @throws IOException if it cannot be read
   */
  public static StateSpace read(Path path, Consumer<String> warnings, TableLayout... layout)
      throws IOException {
    try {
      Contents contents =
          Contents.readFileOrFolder(Checks.present("path", 0, path), Reading.of(warnings, layout));
      return Models.read(ModelVariables.of(contents, null), Map.of(), false, warnings);
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }

  /**
   * Writes A, B, C, D, Ts, and E unless it is the identity. An existing file is replaced only once
   * the new one is complete.
   *
   * @param path the file: {@code .mat}, {@code .npz}, {@code .json} or {@code .m}, each perhaps
   *     with {@code .gz}
   * @param system the model
   * @throws MatrixFileException if the extension is another one
   * @throws IOException if the file cannot be written
   */
  public static void write(Path path, StateSpace system) throws IOException {
    try {
      Output.forModel(Checks.present("path", 0, path))
          .write(Models.variablesOf(Checks.present("system", 0, system)));
    } catch (FormatException e) {
      throw new MatrixFileException(e);
    }
  }
}
