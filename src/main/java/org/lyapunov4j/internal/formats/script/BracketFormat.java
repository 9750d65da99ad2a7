package org.lyapunov4j.internal.formats.script;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.files.Text;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.text.ComplexText;
import org.lyapunov4j.internal.formats.text.Line;
import org.lyapunov4j.internal.formats.text.Rows;

/**
 * One matrix of plain numbers, as MATLAB's {@code [1 2; 3 4]}, perhaps transposed, or as the nested
 * lists of Python. It reads large matrices faster than {@link Expression} does.
 */
final class BracketFormat {
  private static final Pattern TOKEN = Pattern.compile("[\\[\\];,]|[^\\s\\[\\];,]++");

  /** Whose rules hold where the languages differ. */
  enum Dialect {
    /** A matrix without a name, which any program may have printed. */
    ANY,
    /** A named one, which follows MATLAB unless it has the commas of Python. */
    NAMED,
    /** One in a MATLAB file. */
    MATLAB
  }

  private static final Pattern SUM = Pattern.compile("[\\d.][-+]");

  private final Dialect dialect;
  private final List<String> row = new ArrayList<>();
  private final List<String> transpositions = new ArrayList<>();
  private final Rows rows = new Rows();

  /**
   * What has followed the last inner list in the same row of MATLAB's, or null if there is none.
   */
  private @Nullable String afterList;

  private int depth;
  private boolean opened;
  private boolean nested;
  private boolean afterNumber;

  private BracketFormat(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Reads a statement from its first bracket on. */
  static Entries read(Statement statement, Dialect dialect) throws FormatException {
    BracketFormat parser = new BracketFormat(dialect);
    List<Statement.Piece> pieces = statement.pieces();
    for (Statement.Piece piece : pieces) {
      parser.read(piece.line(), piece.continued());
    }
    if (parser.depth > 0) {
      throw pieces.get(pieces.size() - 1).line().fault("the closing ] is missing");
    }
    Entries entries = parser.rows.toEntries();
    for (String mark : parser.transpositions) {
      entries = entries.transposed(mark.equals("'"));
    }
    return entries;
  }

  private void read(Line line, boolean continued) throws FormatException {
    Matcher tokens = TOKEN.matcher(line.text());
    while (tokens.find()) {
      String token = tokens.group();
      if (depth > 0) {
        readInside(line, token);
      } else if (!opened) {
        opened = token.equals("[");
        depth = opened ? 1 : 0;
      } else if (token.equals("'") || token.equals(".'")) {
        transpositions.add(token);
      } else {
        throw line.fault(
            Text.quoted(token) + " stands outside the brackets, and expressions are not evaluated");
      }
    }
    // A nested list's rows end only at their brackets.
    if (!continued && depth == 1) {
      endRow(line);
      afterList = null;
    } else if (!continued && depth == 2 && !row.isEmpty()) {
      requirePython(line, true);
    }
  }

  private void readInside(Line line, String token) throws FormatException {
    switch (token) {
      case "[" -> {
        if (depth > 1 || !row.isEmpty()) {
          throw line.fault("a matrix has brackets only around itself and around each row");
        }
        if (afterList != null) {
          requirePython(line, afterList.equals(","));
        }
        depth = 2;
        nested = true;
      }
      case "]" -> {
        endRow(line);
        depth--;
        afterList = "";
      }
      case ";" -> {
        if (nested) {
          throw line.fault(
              "blocks in brackets are not joined. Write the matrix out in one pair of brackets");
        }
        endRow(line);
      }
      case "," -> {
        if (!afterNumber && !(nested && depth == 1)) {
          throw line.fault("a number is missing before a comma");
        }
        afterList = depth == 1 && afterList != null ? "," : afterList;
      }
      default -> {
        // Fortran's 2.5+273 is a sum in MATLAB, and a number beside a list is part of its row.
        if (dialect != Dialect.ANY
            && ((SUM.matcher(token).find() && !ComplexText.isComplex(token))
                || (depth == 1 && afterList != null))) {
          throw line.fault(Text.quoted(token) + " is not a plain number");
        }
        row.add(token);
      }
    }
    afterNumber = !"[];,".contains(token);
  }

  /** Python and MATLAB would read different matrices here. */
  private void requirePython(Line line, boolean looksLikePython) throws FormatException {
    if (dialect == Dialect.MATLAB || (dialect == Dialect.NAMED && !looksLikePython)) {
      throw line.fault("these lists are not the rows of a matrix");
    }
  }

  private void endRow(Line line) throws FormatException {
    if (!row.isEmpty()) {
      rows.add(line, row);
      row.clear();
    }
  }
}
