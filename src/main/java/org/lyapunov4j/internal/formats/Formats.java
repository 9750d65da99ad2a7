package org.lyapunov4j.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import org.lyapunov4j.internal.files.Text;

/** Tells a file's format from its content. */
final class Formats {
  private static final Pattern OTHER_KINDS =
      Pattern.compile(
          "(?s)BZh\\d1AY.*|\u00fd7zXZ.*|RD[AX]\\d\\n"
              + ".*|X\\n"
              + "\\x00.*|Octave-1-[LB].*|PAR1.*|\u0080[\\x02-\\x05].*");

  private Formats() {}

  static List<Variable> list(byte[] packed, Reading reading) throws FormatException {
    byte[] bytes = Archives.isGzip(packed) ? Archives.gunzip(packed) : packed;
    String head = new String(bytes, 0, Math.min(bytes.length, 16), ISO_8859_1);
    if (head.startsWith("\u0089HDF")) {
      throw new FormatException(
          "this is HDF5 that MATLAB did not write, so it does not say which index is the row. Save"
              + " it as .mat or .npz");
    }
    if (OTHER_KINDS.matcher(head).matches() || Archives.isGzip(bytes)) {
      throw unsupportedBinary();
    }
    if (MatlabIndex.recognizes(bytes)) {
      return MatlabIndex.list(bytes);
    }
    if (Matlab4Format.recognizes(bytes)) {
      return Matlab4Format.list(bytes);
    }
    if (NpyFormat.recognizes(bytes)) {
      return List.of(NpyFormat.variable("", bytes));
    }
    return Archives.isZip(bytes)
        ? Archives.listArrays(bytes)
        : listText(Text.decode(bytes), reading);
  }

  private static List<Variable> listText(String text, Reading reading) throws FormatException {
    if (text.indexOf('\0') >= 0) {
      throw unsupportedBinary();
    }
    if (text.stripLeading().startsWith("{")) {
      OptionalLibrary.JSON.require();
      return JsonFormat.list(text);
    }
    List<Line> lines = Line.split(text);
    if (MatrixMarketFormat.recognizes(lines)) {
      return List.of(new Variable("", () -> MatrixMarketFormat.read(lines)));
    }
    if (OctaveFormat.recognizes(lines)) {
      return OctaveFormat.list(lines);
    }
    List<Line> content = Line.withoutComments(lines);
    return ScriptFormat.recognizes(content)
        ? ScriptFormat.list(lines, reading)
        : List.of(new Variable("", () -> TableFormat.read(content, reading)));
  }

  static FormatException unsupportedBinary() {
    return new FormatException(
        "this is a binary file in no supported format. Unpack an archive other than gzip first, and"
            + " save a spreadsheet or an R object as CSV, an Octave variable with -v7, or a NumPy"
            + " array with numpy.save");
  }
}
