package org.lyapunov4j.internal.formats.matlab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.data.Shape;
import org.lyapunov4j.internal.data.Vectors;
import org.lyapunov4j.internal.formats.common.Entries;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.Limits;
import org.lyapunov4j.internal.formats.common.Matrices;
import org.lyapunov4j.internal.formats.common.OptionalLibrary;
import org.lyapunov4j.internal.formats.common.SparseColumns;
import org.lyapunov4j.internal.formats.common.Variable;

/** MATLAB 7.3, which is HDF5 with rows and columns exchanged, through jHDF. */
final class Matlab73Format {
  private static final String VERBOSITY = "slf4j.internal.verbosity";
  private static final int SUPERBLOCK = MatlabIndex.HDF5_OFFSET;
  private static final int DEEPEST_STRUCT = 8;
  private static final int MOST_VARIABLES = 100_000;

  static {
    // jHDF's logging front end would complain on standard error that it has no back end.
    boolean unset = System.getProperty(VERBOSITY) == null;
    if (unset) {
      System.setProperty(VERBOSITY, "ERROR");
    }
    try {
      Class.forName("io.jhdf.HdfFile");
    } catch (ClassNotFoundException e) {
      throw new LinkageError("jHDF has gone since it was found", e);
    } finally {
      if (unset) {
        System.clearProperty(VERBOSITY);
      }
    }
  }

  private Matlab73Format() {}

  /** A file in memory holds nothing that needs closing. */
  static List<Variable> list(byte[] bytes) throws FormatException {
    List<Variable> variables = new ArrayList<>();
    return guarded(
        () -> {
          if (declaredLength(bytes) > bytes.length) {
            throw new FormatException("the file is truncated");
          }
          addFields(HdfFile.fromBytes(bytes), "", 0, variables);
          return variables;
        });
  }

  /** The end of the file by HDF5's superblock, whose versions differ in their first fields. */
  private static long declaredLength(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int version = file.get(SUPERBLOCK + 8);
    int addressSize = file.get(SUPERBLOCK + (version < 2 ? 13 : 9));
    int end = SUPERBLOCK + (version < 2 ? 24 + 4 * version : 12) + 2 * addressSize;
    return addressSize == Long.BYTES ? file.getLong(end) : file.getInt(end);
  }

  /** The library believes the sizes and the links of a damaged file. */
  private static <T> T guarded(OptionalLibrary.Work<T, FormatException> step)
      throws FormatException {
    try {
      return OptionalLibrary.HDF5.use(step);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw new FormatException(
          "the file is damaged, truncated or too large (" + e.getMessage() + ")", e);
    }
  }

  private static void addFields(Group group, String prefix, int depth, List<Variable> variables)
      throws FormatException {
    for (Node node : group) {
      String name = prefix + node.getName();
      if (variables.size() > MOST_VARIABLES) {
        throw new FormatException("the file has more than " + MOST_VARIABLES + " variables");
      }
      // A link could name another file, and what starts with # is MATLAB's own store.
      if (node.isLink() || name.startsWith("#")) {
        continue;
      }
      if (node instanceof Group struct
          && matlabClass(node).equals("struct")
          && depth < DEEPEST_STRUCT) {
        addFields(struct, name + ".", depth + 1, variables);
      } else if (matlabClass(node).matches("double|single|logical|u?int\\d+")) {
        variables.add(
            Variable.stored(
                name, () -> guarded(() -> claim(node)), () -> guarded(() -> open(node))));
      } else {
        variables.add(Variable.object(name, matlabClass(node)));
      }
    }
  }

  private static String matlabClass(Node node) {
    Attribute attribute = node.getAttribute("MATLAB_class");
    return attribute == null ? "" : String.valueOf(attribute.getData());
  }

  private static Variable.Claim claim(Node node) throws FormatException {
    Attribute height = node.getAttribute("MATLAB_sparse");
    if (node instanceof Group parts && height != null) {
      long starts = ((Dataset) parts.getChild("jc")).getSize();
      return Variable.Claim.ofSparse(((Number) height.getData()).longValue(), starts - 1);
    }
    // An empty matrix holds its shape.
    boolean empty = node.getAttribute("MATLAB_empty") != null;
    int[] shape =
        empty
            ? Arrays.stream(numbers(node)).mapToInt(size -> (int) size).toArray()
            : ((Dataset) node).getDimensions();
    if (shape.length != 2) {
      throw FormatException.notNumeric();
    }
    return Variable.Claim.of(shape[empty ? 0 : 1], shape[empty ? 1 : 0]);
  }

  private static Variable.Decoder open(Node node) throws FormatException {
    Shape shape = claim(node).shape();
    if (node instanceof Group parts) {
      double[] starts = numbers(parts.getChild("jc"));
      double[] rows = numbers(parts.getChild("ir"));
      List<double[]> values = partsOf(parts.getChild("data"));
      Variable.Decoder real = SparseColumns.of(shape.rows(), starts, rows, values.get(0));
      return values.size() == 1
          ? real
          : Entries.of(real, SparseColumns.of(shape.rows(), starts, rows, values.get(1)));
    }
    List<double[]> values = partsOf(node.getAttribute("MATLAB_empty") != null ? null : node);
    return Matrices.adopt(
        (int) shape.rows(),
        (int) shape.columns(),
        values.get(0),
        values.size() == 1 ? null : values.get(1));
  }

  private static double[] numbers(@Nullable Node node) throws FormatException {
    return partsOf(node).get(0);
  }

  /**
   * The real parts, and any imaginary ones. A sparse matrix without entries has neither rows nor
   * values.
   */
  private static List<double[]> partsOf(@Nullable Node node) throws FormatException {
    if (node == null) {
      return List.of(new double[0]);
    }
    Dataset dataset = (Dataset) node;
    Limits.checkShape(dataset.getSize(), 1);
    Limits.checkUnpacked(dataset.getSizeInBytes());
    if (dataset instanceof ChunkedDataset chunked) {
      ChunkChecksums.verify(chunked);
    }
    if (!dataset.isCompound()) {
      return List.of(flat(dataset.getDataFlat()));
    }
    Map<?, ?> parts = (Map<?, ?>) dataset.getData();
    Object real = parts.get("real");
    Object imaginary = parts.get("imag");
    if (real == null || imaginary == null) {
      throw FormatException.notNumeric();
    }
    return List.of(flat(real), flat(imaginary));
  }

  /** The numbers in an array, or in an array of arrays. */
  private static double[] flat(Object array) {
    if (array instanceof double[] doubles) {
      return doubles;
    }
    return array instanceof Object[] rows && array.getClass().getComponentType().isArray()
        ? Arrays.stream(rows).flatMapToDouble(row -> Arrays.stream(flat(row))).toArray()
        : Vectors.of(Array.getLength(array), k -> ((Number) Array.get(array, k)).doubleValue());
  }
}
