package org.lyapunov4j.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lyapunov4j.InvalidInputException;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.internal.data.Checks;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.Output;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.formats.models.Model;
import org.lyapunov4j.internal.formats.models.ModelVariables;
import org.lyapunov4j.internal.formats.models.Models;
import org.lyapunov4j.internal.formats.models.TimeDomain;

/**
 * A whole model in one file: A, B, C, and if they are there D, E and the sample time {@code Ts} or
 * {@code dt}. The names may be in lower case, or fields of the file's only struct. A file with M, D
 * and K and no A holds a {@linkplain StateSpace#secondOrder second-order model}. In a MATLAB
 * script, the first call of {@code ss} or {@code dss} defines the model.
 *
 * <pre>{@code
 * StateSpace system = ModelFile.read(Path.of("plant.mat"), System.err::println);
 * ModelFile.write(Path.of("plant.npz"), system);
 * }</pre>
 *
 * <p>The formats and their optional dependencies are those of {@link MatrixFile}. A folder of files
 * such as {@code A.mtx} and {@code B.mtx}, or {@code name.A} and {@code name.B}, can be read too.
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
   * Reads a model, and tells how it was taken and what may have been misread. {@link
   * StateSpace#withSampleTime} overrides the time domain.
   *
   * @param path the file or folder
   * @param warnings gets a sentence for each doubt, such as a mass matrix that was not used. The
   *     last one always gives the time domain, its reason, and whether there is an E.
   * @param layout settles doubts about the headers and indices of tables
   * @return the model
   * @throws MatrixFileException if the file is damaged, or a matrix is missing or cannot be read
   * @throws InvalidInputException if the matrices do not fit together, or are not finite
   * @throws IOException if it cannot be read
   */
  public static StateSpace read(Path path, Consumer<String> warnings, TableLayout... layout)
      throws IOException {
    return open(path, warnings, layout, Model::dense);
  }

  /**
   * Reads a large model. An A or E that the file stores as sparse never becomes dense on the way.
   *
   * @param path the file or folder
   * @return the model
   * @throws MatrixFileException if the file is damaged, or a matrix is missing or cannot be read
   * @throws InvalidInputException if the matrices do not fit together, or are not finite
   * @throws IOException if it cannot be read
   */
  public static SparseStateSpace readSparse(Path path) throws IOException {
    return readSparse(path, warning -> {});
  }

  /**
   * Reads a large model, and tells how it was taken and what may have been misread.
   *
   * @param path the file or folder
   * @param warnings as for {@link #read(Path, Consumer, TableLayout...)}
   * @param layout settles doubts about the headers and indices of tables
   * @return the model
   * @throws MatrixFileException if the file is damaged, or a matrix is missing or cannot be read
   * @throws InvalidInputException if the matrices do not fit together, or are not finite
   * @throws IOException if it cannot be read
   */
  public static SparseStateSpace readSparse(
      Path path, Consumer<String> warnings, TableLayout... layout) throws IOException {
    return Model.published(open(path, warnings, layout, Model::sparse));
  }

  private static <T> T open(
      Path path,
      Consumer<String> warnings,
      TableLayout[] layout,
      Function<Model, Model.Form<T>> form)
      throws IOException {
    try {
      Contents contents =
          Contents.readFileOrFolder(Checks.present("path", 0, path), Reading.of(warnings, layout));
      Model model =
          Models.read(
              ModelVariables.of(contents, null), Map.of(), TimeDomain.Choice.OPEN, warnings);
      T system = form.apply(model).read();
      warnings.accept(path + ": read in " + model.interpretation().describe() + ".");
      return system;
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
