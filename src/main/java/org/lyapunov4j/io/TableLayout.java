package org.lyapunov4j.io;

/**
 * Settles whether numbers in a text table are labels. A header or an index that can be recognized
 * needs no choice, and a table that raises no doubt is not affected by one.
 */
public enum TableLayout {
  /** A first row of 0, 1, 2 and so on is a header, as pandas writes it. */
  HEADER,
  /** Such a row is data. That is also the reading without a choice, but then with a warning. */
  NO_HEADER,
  /** A first column that counts the rows from 0 or 1 is an index. */
  INDEX,
  /** Such a column is data. That is also the reading without a choice, but then with a warning. */
  NO_INDEX
}
