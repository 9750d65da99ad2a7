package org.lyapunov4j.internal.lowrank;

import java.util.List;
import java.util.function.UnaryOperator;
import org.lyapunov4j.internal.data.Block;
import org.lyapunov4j.internal.data.SparseBlock;
import org.lyapunov4j.internal.dense.Algebra;

/** A tall matrix that has grown by blocks of columns. No step copies the whole of it. */
record Columns(int rows, List<Block> blocks) {
  /** Products take so many rows at a time. */
  private static final int SLICE = 1 << 13;

  /** A sparse product takes about so many entries at a time. */
  private static final int GROUP = 1 << 24;

  int count() {
    return blocks.stream().mapToInt(Block::columns).sum();
  }

  Columns map(UnaryOperator<Block> function) {
    return new Columns(rows, blocks.stream().map(function).toList());
  }

  /** {@code this small} */
  Block times(Block small) {
    Block product = Block.zeros(rows, small.columns());
    for (int first = 0; first < rows; first += SLICE) {
      product.put(first, 0, Algebra.times(slice(first), small));
    }
    return product;
  }

  /** {@code this' other} */
  Block transposedTimes(Columns other) {
    Block sum = Block.zeros(count(), other.count());
    for (int first = 0; first < rows; first += SLICE) {
      sum = Algebra.plus(sum, 1, Algebra.transposedTimes(slice(first), other.slice(first)));
    }
    return sum;
  }

  Block transposedTimes(Block other) {
    return transposedTimes(new Columns(rows, List.of(other)));
  }

  /** {@code this' middle other} */
  Block transposedTimes(SparseBlock middle, Columns other) {
    Block product = Block.zeros(count(), other.count());
    int step =
        Math.max(
            1,
            (int) ((long) GROUP * other.blocks.size() / Math.max(1, (long) rows * other.count())));
    for (int k = 0, column = 0; k < other.blocks.size(); k += step) {
      Columns group =
          new Columns(rows, other.blocks.subList(k, Math.min(k + step, other.blocks.size())));
      product.put(0, column, transposedTimes(group.map(block -> middle.times(block, false))));
      column += group.count();
    }
    return product;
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

  private Block slice(int first) {
    int height = Math.min(SLICE, rows - first);
    Block slice = Block.zeros(height, count());
    int column = 0;
    for (Block block : blocks) {
      for (int j = 0; j < block.columns(); j++) {
        System.arraycopy(block.data(), first + j * rows, slice.data(), column++ * height, height);
      }
    }
    return slice;
  }
}
