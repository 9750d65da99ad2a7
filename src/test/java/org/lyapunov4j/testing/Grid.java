package org.lyapunov4j.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.SparseMatrix;
import org.lyapunov4j.SparseStateSpace;
import org.lyapunov4j.StateSpace;
import org.lyapunov4j.io.MatrixFile;

/**
 * A sparse model by its entries, which tests can change and give to either route. An E without any
 * is the identity.
 */
public record Grid(int order, List<Entry> a, List<Entry> e, Matrix b, Matrix c, double sampleTime) {
  /** Those in the same place add up. */
  public record Entry(int row, int column, double value) {}

  /**
   * Diffusion and a flow on the unit square or cube, by central differences. The first half of the
   * ports are strips across the flow, and the others along it.
   */
  public static Grid flow(int side, int dimensions, double speed, int ports) {
    int n = (int) Math.pow(side, dimensions);
    double inverse = side + 1;
    List<Entry> a = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      a.add(new Entry(k, k, -2 * dimensions * inverse * inverse));
      for (int axis = 0, step = 1; axis < dimensions; axis++, step *= side) {
        int place = k / step % side;
        double drift = speed * (axis + 1) * (place + 1) / 2;
        if (place > 0) {
          a.add(new Entry(k, k - step, inverse * inverse + drift));
        }
        if (place < side - 1) {
          a.add(new Entry(k, k + step, inverse * inverse - drift));
        }
      }
    }
    double[] b = new double[n * ports];
    double[] c = new double[n * ports];
    for (int k = 0; k < b.length; k++) {
      int port = k / n;
      double place = (k % n / (port % 2 == 0 ? 1 : side) % side + 1) / inverse - 0.1 * (port / 2);
      b[k] = place > 0.1 && place <= 0.3 ? 1 : 0;
      c[k] = place > 0.4 && place <= 0.6 ? 1.0 / n : 0;
    }
    return new Grid(
        n,
        a,
        List.of(),
        Matrix.ofColumnMajor(n, ports, b),
        Matrix.ofColumnMajor(n, ports, c).transposed(),
        0);
  }

  /** Without its D. */
  public static Grid of(StateSpace system) {
    int n = system.a().rows();
    return new Grid(
        n,
        entries(system.a()),
        system.e().equals(Matrix.identity(n)) ? List.of() : entries(system.e()),
        system.b(),
        system.c(),
        system.sampleTime());
  }

  private static List<Entry> entries(Matrix matrix) {
    int n = matrix.rows();
    return IntStream.range(0, n * n)
        .filter(k -> k == 0 || matrix.get(k % n, k / n) != 0)
        .mapToObj(k -> new Entry(k % n, k / n, matrix.get(k % n, k / n)))
        .toList();
  }

  private List<Entry> eOrIdentity() {
    return e.isEmpty() ? IntStream.range(0, order).mapToObj(k -> new Entry(k, k, 1)).toList() : e;
  }

  /** With {@code A + shift E} for its A. */
  public Grid shifted(double shift) {
    return new Grid(order, sum(a, shift, eOrIdentity()), e, b, c, sampleTime);
  }

  /** By the trapezoidal rule. */
  public Grid stepped(double step) {
    return new Grid(
        order, sum(eOrIdentity(), step / 2, a), sum(eOrIdentity(), -step / 2, a), b, c, step);
  }

  private static List<Entry> sum(List<Entry> one, double weight, List<Entry> other) {
    return Stream.concat(
            one.stream(), other.stream().map(x -> new Entry(x.row, x.column, weight * x.value)))
        .toList();
  }

  /** The same response, with each state and each equation in units of up to {@code 2^power}. */
  public Grid inUnits(Random random, int power, boolean exact) {
    double[] states =
        random
            .doubles(order, -power, power)
            .map(p -> Math.pow(2, exact ? Math.rint(p) : p))
            .toArray();
    double[] rows =
        e.isEmpty()
            ? Arrays.stream(states).map(x -> 1 / x).toArray()
            : random
                .doubles(order, -power, power)
                .map(p -> Math.pow(2, exact ? Math.rint(p) : p))
                .toArray();
    UnaryOperator<List<Entry>> scaled =
        all ->
            all.stream()
                .map(x -> new Entry(x.row, x.column, rows[x.row] * x.value * states[x.column]))
                .toList();
    return new Grid(
        order,
        scaled.apply(a),
        scaled.apply(e),
        byRows(rows, b),
        byRows(states, c.transposed()).transposed(),
        sampleTime);
  }

  private Matrix byRows(double[] factors, Matrix matrix) {
    double[] values = matrix.toColumnMajor();
    Arrays.setAll(values, k -> values[k] * factors[k % order]);
    return Matrix.ofColumnMajor(order, matrix.columns(), values);
  }

  public SparseMatrix matrix(List<Entry> entries) {
    return SparseMatrix.ofEntries(
        order,
        order,
        entries.stream().mapToInt(Entry::row).toArray(),
        entries.stream().mapToInt(Entry::column).toArray(),
        entries.stream().mapToDouble(Entry::value).toArray());
  }

  public SparseStateSpace sparse() {
    SparseStateSpace system =
        SparseStateSpace.continuous(matrix(a), b, c).withSampleTime(sampleTime);
    return e.isEmpty() ? system : system.withE(matrix(e));
  }

  public StateSpace dense() {
    Matrix one = Matrix.identity(order);
    StateSpace system =
        StateSpace.continuous(matrix(a).times(one), b, c).withSampleTime(sampleTime);
    return e.isEmpty() ? system : system.withE(matrix(e).times(one));
  }

  /** As a folder of Matrix Market files. */
  public Path writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    write(folder.resolve("A.mtx"), a);
    if (!e.isEmpty()) {
      write(folder.resolve("E.mtx"), e);
    }
    MatrixFile.write(folder.resolve("B.mtx"), b);
    MatrixFile.write(folder.resolve("C.mtx"), c);
    return folder;
  }

  private void write(Path file, List<Entry> entries) throws IOException {
    Stream<String> head =
        Stream.of(
            "%%MatrixMarket matrix coordinate real general",
            order + " " + order + " " + entries.size());
    Files.write(
        file,
        Stream.concat(
                head, entries.stream().map(x -> (x.row + 1) + " " + (x.column + 1) + " " + x.value))
            .toList());
  }
}
