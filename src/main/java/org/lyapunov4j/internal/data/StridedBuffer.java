package org.lyapunov4j.internal.data;

import java.nio.DoubleBuffer;
import java.util.function.ToLongFunction;
import org.lyapunov4j.InvalidInputException;

/** A matrix in a user's buffer, from its position on, whose columns lie {@code stride} apart. */
public record StridedBuffer(DoubleBuffer buffer, int rows, int columns, int stride) {
  /** Refuses a buffer that is too short, or read-only although it is to be written. */
  public void requireRoom(String name, int info, boolean written) {
    if (buffer.remaining() < extent()) {
      throw new InvalidInputException(
          name,
          info,
          "has "
              + buffer.remaining()
              + (buffer.position() == 0 ? " entries" : " entries from its position on")
              + ", but "
              + new Shape(rows, columns)
              + " with the leading dimension "
              + stride
              + " takes "
              + extent());
    }
    if (written && buffer.isReadOnly()) {
      throw new InvalidInputException(name, info, "is read-only, but is to be overwritten");
    }
  }

  /** A copy without padding. */
  public Block copy() {
    Block copy = Block.zeros(rows, columns);
    for (int j = 0; rows > 0 && j < columns; j++) {
      buffer.get(buffer.position() + j * stride, copy.data(), j * rows, rows);
    }
    return copy;
  }

  /** The buffer's own array if the matrix is at its start, and otherwise a copy. */
  public Block viewOrCopy() {
    return buffer.hasArray() && startInArray() == 0
        ? new Block(buffer.array(), rows, columns, stride)
        : copy();
  }

  /** Writes a block of this shape, unless it is the view of this very matrix. */
  public void write(Block block) {
    if (buffer.hasArray() && buffer.array() == block.data()) {
      return;
    }
    for (int j = 0; rows > 0 && j < columns; j++) {
      buffer.put(buffer.position() + j * stride, block.data(), j * block.stride(), rows);
    }
  }

  /**
   * Whether the two have an entry in common. Java hides the memory of a heap buffer that is
   * read-only or a view of bytes, so that is known to overlap only itself.
   *
   * @param address gives the address of a direct buffer's position
   */
  @SuppressWarnings("ReferenceEquality") // Equal contents are no overlap.
  public boolean overlaps(StridedBuffer other, ToLongFunction<DoubleBuffer> address) {
    if (extent() == 0 || other.extent() == 0) {
      return false;
    }
    if (buffer.hasArray() && other.buffer.hasArray()) {
      return buffer.array() == other.buffer.array()
          && overlapsAt(other.startInArray() - startInArray(), other);
    }
    if (buffer.isDirect() && other.buffer.isDirect()) {
      long bytes = address.applyAsLong(other.buffer) - address.applyAsLong(buffer);
      return overlapsAt(Math.floorDiv(bytes, Double.BYTES), other);
    }
    return buffer == other.buffer;
  }

  /** For a matrix whose first entry comes {@code offset} entries after this one's. */
  private boolean overlapsAt(long offset, StridedBuffer other) {
    for (int j = 0; j < other.columns; j++) {
      long first = offset + (long) j * other.stride;
      long last = first + other.rows - 1;
      // Of our columns that start in time, the last one reaches furthest.
      long column = Math.min(columns - 1, Math.floorDiv(last, stride));
      if (column >= 0 && column * stride + rows > first) {
        return true;
      }
    }
    return false;
  }

  private long startInArray() {
    return (long) buffer.arrayOffset() + buffer.position();
  }

  private long extent() {
    return rows == 0 || columns == 0 ? 0 : (long) stride * (columns - 1) + rows;
  }
}
