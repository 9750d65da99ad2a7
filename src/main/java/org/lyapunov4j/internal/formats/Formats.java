package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Listing;
import org.lyapunov4j.internal.formats.common.OptionalLibrary;
import org.lyapunov4j.internal.formats.common.Reading;
import org.lyapunov4j.internal.formats.common.Variable;
import org.lyapunov4j.internal.formats.matlab.DymolaModel;
import org.lyapunov4j.internal.formats.matlab.Matlab4Format;
import org.lyapunov4j.internal.formats.matlab.MatlabIndex;
import org.lyapunov4j.internal.formats.numpy.NpyFormat;
import org.lyapunov4j.internal.formats.numpy.NpzFormat;
import org.lyapunov4j.internal.formats.script.ScriptFormat;
import org.lyapunov4j.internal.formats.text.JsonFormat;
import org.lyapunov4j.internal.formats.text.LargeTable;
import org.lyapunov4j.internal.formats.text.Line;
import org.lyapunov4j.internal.formats.text.MatrixMarketFormat;
import org.lyapunov4j.internal.formats.text.OctaveFormat;
import org.lyapunov4j.internal.formats.text.OpenFastFormat;
import org.lyapunov4j.internal.formats.text.TableFormat;

/** Tells a file's format from its content. */
final class Formats {
  private static final Pattern OTHER_KINDS =
      Pattern.compile(
          "(?s)BZh\\d1AY.*|\u00fd7zXZ.*|RD[AX]\\d\\n"
              + ".*|X\\n"
              + "\\x00.*|Octave-1-[LB].*|PAR1.*|\u0080[\\x02-\\x05].*");

  /** JSON has no comments or fences, but its own reader gives the best account of such a line. */
  private static final Pattern JSON_START =
      Pattern.compile("\\s*+(\\{|(//|```).*+\\s*+\\{\\s*+\")");

  /** A smaller file is held in memory whatever its format. */
  private static final int LARGE_BYTES = 1 << 20;

  private Formats() {}

  static Listing list(Source source, String label, Reading reading) throws IOException {
    int length = source.measure();
    if (length > LARGE_BYTES) {
      try (InputStream in = source.open()) {
        Entries table = LargeTable.read(in, Formats::isTable, reading);
        if (table != null) {
          return new Listing(List.of(new Variable("", table)));
        }
      }
    }
    byte[] bytes = source.readAll(length);
    List<Variable> binary = listBinary(bytes);
    return binary != null ? new Listing(binary) : listText(Text.decode(bytes), label, reading);
  }

  /** Null for text. */
  private static @Nullable List<Variable> listBinary(byte[] bytes) throws FormatException {
    String head = new String(bytes, 0, Math.min(bytes.length, 16), ISO_8859_1);
    if (head.startsWith("\u0089HDF")) {
      throw new FormatException(
          "this is HDF5 that MATLAB did not write, so it does not say which index is the row. Save"
              + " it as .mat or .npz");
    }
    if (OTHER_KINDS.matcher(head).matches() || Source.isGzip(bytes)) {
      throw FormatException.unsupportedBinary();
    }
    if (MatlabIndex.recognizes(bytes)) {
      return DymolaModel.withMatrices(MatlabIndex.list(bytes));
    }
    if (Matlab4Format.recognizes(bytes)) {
      return DymolaModel.withMatrices(Matlab4Format.list(bytes));
    }
    if (NpyFormat.recognizes(bytes)) {
      return List.of(NpyFormat.variable(bytes));
    }
    return NpzFormat.recognizes(bytes) ? NpzFormat.list(bytes) : null;
  }

  private static Listing listText(String text, String label, Reading reading)
      throws FormatException {
    List<Line> lines = Line.split(text);
    return switch (kindOf(text, lines)) {
      case BINARY -> throw FormatException.unsupportedBinary();
      case JSON -> new Listing(OptionalLibrary.JSON.use(() -> JsonFormat.list(text)));
      case MATRIX_MARKET -> new Listing(List.of(MatrixMarketFormat.variable(lines)));
      case OCTAVE -> new Listing(OctaveFormat.list(lines));
      case OPENFAST -> new Listing(OpenFastFormat.list(lines));
      case SCRIPT -> ScriptFormat.list(lines, label.matches("(?is).*\\.m(\\.gz)?"));
      case TABLE ->
          new Listing(
              List.of(
                  Variable.stored(
                      "",
                      () -> null,
                      () -> TableFormat.read(Line.withoutComments(lines), reading))));
    };
  }

  private enum TextKind {
    BINARY,
    JSON,
    MATRIX_MARKET,
    OCTAVE,
    OPENFAST,
    SCRIPT,
    TABLE
  }

  private static boolean isTable(String text) {
    return kindOf(text, Line.split(text)) == TextKind.TABLE;
  }

  private static TextKind kindOf(String text, List<Line> lines) {
    if (text.indexOf('\0') >= 0) {
      return TextKind.BINARY;
    }
    if (JSON_START.matcher(text).lookingAt()) {
      return TextKind.JSON;
    }
    if (MatrixMarketFormat.recognizes(lines)) {
      return TextKind.MATRIX_MARKET;
    }
    if (OctaveFormat.recognizes(lines)) {
      return TextKind.OCTAVE;
    }
    if (OpenFastFormat.recognizes(lines)) {
      return TextKind.OPENFAST;
    }
    return ScriptFormat.recognizes(lines) ? TextKind.SCRIPT : TextKind.TABLE;
  }
}
