package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.lyapunov4j.internal.files.AtomicFile;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.OptionalLibrary;
import org.lyapunov4j.internal.formats.matlab.MatlabFormat;
import org.lyapunov4j.internal.formats.numpy.NpyFormat;
import org.lyapunov4j.internal.formats.numpy.NpzFormat;
import org.lyapunov4j.internal.formats.script.ScriptFormat;
import org.lyapunov4j.internal.formats.text.JsonOutput;
import org.lyapunov4j.internal.formats.text.MatrixMarketFormat;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** Writes matrices in the format that a file's extension names, or refuses to. */
public final class Output {
  private static final List<String> FOR_MODELS = List.of("mat", "npz", "json", "m");
  private static final Pattern NOT_WRITTEN =
      Pattern.compile(
          "xlsx?|xlsm|ods|h5|hdf5?|nc|png|jpe?g|gif|svg|pdf|eps|html?|xml|ya?ml|toml|parquet|feather|arrow|rds|rda|rdata|pkl|pickle|jld2?|zip|tar|tgz|gz|bz2|xz|zst|7z");

  private final Path path;
  private final boolean gzipped;
  private final String extension;

  private Output(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    this.path = path;
    this.gzipped = name.endsWith(".gz");
    name = gzipped ? name.substring(0, name.length() - 3) : name;
    this.extension = name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  /** For one matrix. An extension that names no format gets text. */
  public static Output forMatrix(Path path) throws FormatException {
    Output output = new Output(path);
    if (NOT_WRITTEN.matcher(output.extension).matches()) {
      throw output.refusal("a matrix", ".mat, .mtx, .npy, .npz, .json, .m, .csv, .tsv or .txt");
    }
    return output;
  }

  /** For several matrices with names. */
  public static Output forModel(Path path) throws FormatException {
    Output output = new Output(path);
    if (!FOR_MODELS.contains(output.extension)) {
      throw output.refusal("a model", ".mat, .npz, .json or .m");
    }
    return output;
  }

  private FormatException refusal(String what, String formats) {
    return new FormatException(
            what + " is not written in the format of this extension. Use " + formats)
        .in(path.toString());
  }

  /** An existing file is replaced only once the new one is complete. */
  public void write(Map<String, Entries> matrices) throws IOException {
    try {
      AtomicFile.replace(
          path,
          file -> {
            try (OutputStream out =
                gzipped ? new BufferedOutputStream(new GZIPOutputStream(file)) : file) {
              write(out, matrices);
            }
          });
    } catch (FormatException e) {
      throw e.in(path.toString());
    }
  }

  private void write(OutputStream out, Map<String, Entries> matrices) throws IOException {
    Entries only = matrices.values().iterator().next();
    switch (extension) {
      case "mat" ->
          OptionalLibrary.MATLAB.use(
              () -> {
                MatlabFormat.write(out, matrices);
                return out;
              });
      case "npz" -> NpzFormat.write(out, matrices);
      case "npy" -> NpyFormat.write(out, only);
      default -> {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        writeText(text, matrices, only);
        text.flush();
      }
    }
  }

  private void writeText(Writer out, Map<String, Entries> matrices, Entries only)
      throws IOException {
    switch (extension) {
      case "json" -> JsonOutput.write(out, matrices);
      case "m" -> ScriptFormat.write(out, matrices);
      case "mtx", "mm" -> MatrixMarketFormat.write(out, only);
      case "csv" -> TableFormat.write(out, ",", only);
      case "tsv" -> TableFormat.write(out, "\t", only);
      default -> TableFormat.write(out, " ", only);
    }
  }
}
