package org.lyapunov4j.internal.lowrank;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.dense.Algebra;

/** A tall matrix that has grown by blocks of columns. No step copies the whole of it. */
record Columns(int rows, List<Block> blocks) {
  /** Products take so many rows at a time. */
  private static final int SLICE = 1 << 11;

  int count() {
    return blocks.stream().mapToInt(Block::columns).sum();
  }

  /** The largest magnitude in each row. */
  Block sizesOfRows() {
    double[] sizes = new double[rows];
    for (Block block : blocks) {
      for (int k = 0; k < block.data().length; k++) {
        sizes[k % rows] = Math.max(sizes[k % rows], Math.abs(block.data()[k]));
      }
    }
    return Block.column(sizes);
  }

  /** {@code this small} */
  Block times(Block small) {
    Block product = Block.zeros(rows, small.columns());
    double[] space = spaceForSlice();
    for (int first = 0; first < rows; first += SLICE) {
      product.put(first, 0, Algebra.times(slice(first, space), small));
    }
    return product;
  }

  static Columns of(Block block) {
    return new Columns(block.rows(), List.of(block));
  }

  /** {@code this' other} */
  Block transposedTimes(Block other) {
    return transposedTimes(of(other)::slice, other.columns());
  }

  /** {@code this' middle other} */
  Block transposedTimes(SparseBlock middle, Columns other) {
    return transposedTimes(
        (first, space) -> {
          Block slice = new Block(space, Math.min(SLICE, rows - first), other.count());
          int column = 0;
          for (Block block : other.blocks) {
            middle.timesInRows(block, first, slice, column);
            column += block.columns();
          }
          return slice;
        },
        other.count());
  }

  private Block transposedTimes(BiFunction<Integer, double[], Block> otherSlice, int otherCount) {
    Block sum = Block.zeros(count(), otherCount);
    double[] space = spaceForSlice();
    double[] otherSpace = new double[Math.min(SLICE, rows) * otherCount];
    for (int first = 0; first < rows; first += SLICE) {
      sum =
          Algebra.plus(
              sum,
              1,
              Algebra.transposedTimes(slice(first, space), otherSlice.apply(first, otherSpace)));
    }
    return sum;
  }

  private double[] spaceForSlice() {
    return new double[Math.min(SLICE, rows) * count()];
  }

  Block joined(UnaryOperator<Block> function) {
    Block all = Block.zeros(rows, count());
    int column = 0;
    for (Block block : blocks) {
      all.put(0, column, function.apply(block));
      column += block.columns();
    }
    return all;
  }

  private Block slice(int first, double[] space) {
    int height = Math.min(SLICE, rows - first);
    Block slice = new Block(space, height, count());
    int column = 0;
    for (Block block : blocks) {
      for (int j = 0; j < block.columns(); j++) {
        System.arraycopy(block.data(), first + j * rows, slice.data(), column++ * height, height);
      }
    }
    return slice;
  }
}
