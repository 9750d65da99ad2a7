package org.lyapunov4j.internal.formats.script;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Matrices;

/**
 * What stands in the parentheses of {@code A(1, :)}: a row and a column, or one index that runs
 * down the columns.
 */
record Subscripts(Token name, List<Subscripts.Index> indices) {
  /** The places that one subscript names, from 1. {@code :} has all of them. */
  record Index(Matrix places, boolean isAll) {
    int count() {
      return places.rows() * places.columns();
    }

    int at(int k) {
      return (int) places.get(k % places.rows(), k / places.rows()) - 1;
    }

    int last() {
      return IntStream.range(0, count()).map(k -> at(k) + 1).max().orElse(0);
    }
  }

  /** Refuses all but one or two lists of whole numbers from 1 on. */
  Subscripts checked() throws FormatException {
    boolean areWhole =
        indices.stream()
            .flatMapToDouble(index -> Arrays.stream(index.places.toColumnMajor()))
            .allMatch(k -> k >= 1 && k < Integer.MAX_VALUE && k == Math.rint(k));
    if (indices.size() > 2 || !areWhole) {
      throw name.fault(
          "only one or two subscripts of "
              + name.text()
              + " are evaluated, with whole numbers from 1 on");
    }
    return this;
  }

  Matrix read(Matrix matrix, Arithmetic arithmetic) throws FormatException {
    Index first = indices.get(0);
    int height = matrix.rows();
    if (indices.size() == 2) {
      Index second = indices.get(1);
      require(first.last() <= height && second.last() <= matrix.columns(), "lies outside", matrix);
      return arithmetic.make(
          name, first.count(), second.count(), (i, j) -> matrix.get(first.at(i), second.at(j)));
    }
    require(first.last() <= (long) height * matrix.columns(), "lies outside", matrix);
    // A part of a vector lies as that does. Any other has the shape of its subscript.
    boolean ofVector = isVector(matrix) && !Arithmetic.isScalar(matrix) && isVector(first.places);
    int rows =
        first.isAll
            ? first.count()
            : !ofVector ? first.places.rows() : height == 1 ? 1 : first.count();
    int columns =
        first.isAll ? 1 : !ofVector ? first.places.columns() : height == 1 ? first.count() : 1;
    return arithmetic.make(
        name,
        rows,
        columns,
        (i, j) -> matrix.get(first.at(i + j * rows) % height, first.at(i + j * rows) / height));
  }

  /** The matrix with a value in these places. It grows by zeros to have them. */
  Matrix written(Matrix matrix, Matrix value, Arithmetic arithmetic) throws FormatException {
    Index first = indices.get(0);
    Index second = indices.size() == 2 ? indices.get(1) : null;
    long count = (long) first.count() * (second == null ? 1 : second.count());
    boolean fits =
        second == null
            ? Shape.of(value).entries() == count
            : Shape.of(value).fits(first.count(), second.count())
                || (isVector(value)
                    && Shape.of(value).entries() == count
                    && Math.min(first.count(), second.count()) == 1);
    require(count > 0 && (fits || Arithmetic.isScalar(value)), "does not fit", value);
    long rows = second == null ? matrix.rows() : Math.max(matrix.rows(), first.last());
    long columns = second == null ? matrix.columns() : Math.max(matrix.columns(), second.last());
    if (second == null && first.last() > rows * columns) {
      require(rows <= 1 || columns == 1, "lies outside", matrix);
      columns = rows <= 1 ? first.last() : 1;
      rows = rows <= 1 ? 1 : first.last();
    }
    double[] entries =
        arithmetic
            .make(
                name,
                rows,
                columns,
                (i, j) -> i < matrix.rows() && j < matrix.columns() ? matrix.get(i, j) : 0)
            .toColumnMajor();
    double[] values =
        arithmetic
            .make(
                name,
                count,
                1,
                (k, j) ->
                    Arithmetic.isScalar(value)
                        ? value.get(0, 0)
                        : value.get(k % value.rows(), k / value.rows()))
            .toColumnMajor();
    for (int k = 0; k < values.length; k++) {
      entries[
              first.at(k % first.count())
                  + (second == null ? 0 : second.at(k / first.count()) * (int) rows)] =
          values[k];
    }
    return Matrices.adopt((int) rows, (int) columns, entries);
  }

  private static boolean isVector(Matrix matrix) {
    return matrix.rows() == 1 || matrix.columns() == 1;
  }

  private void require(boolean holds, String otherwise, Matrix matrix) throws FormatException {
    if (!holds) {
      throw name.fault(
          "the index of " + name.text() + " " + otherwise + " a " + Shape.of(matrix) + " matrix");
    }
  }
}
