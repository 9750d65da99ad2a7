package org.lyapunov4j.slicot;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import org.lyapunov4j.Engine;

/** Where the matrices of a call lie. The tests hold arrays, and this moves them there and back. */
enum Storage {
  ARRAYS,
  HEAP_BUFFERS,
  DIRECT_BUFFERS;

  /** So many entries lie before the position of a buffer, and after its limit. */
  private static final int MARGIN = 5;

  private static final double UNTOUCHED = -77;

  /** The routines of one engine, on this storage. */
  record Routines(Engine engine, Storage storage) {
    <T> T call(Class<T> result, String routine, Object... arguments) {
      return result.cast(storage.call(engine, routine, arguments));
    }
  }

  Routines on(Engine engine) {
    return new Routines(engine, this);
  }

  static Method method(Class<?> type, String routine) {
    return Arrays.stream(type.getMethods())
        .filter(each -> each.getName().equals(routine))
        .findFirst()
        .orElseThrow();
  }

  static Object invoke(Object routines, String routine, Object... arguments) {
    try {
      return method(routines.getClass(), routine).invoke(routines, arguments);
    } catch (InvocationTargetException e) {
      throw (RuntimeException) e.getCause();
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  private Object call(Engine engine, String routine, Object[] arguments) {
    if (this == ARRAYS) {
      return invoke(Slicot.using(engine), routine, arguments);
    }
    Map<double[], DoubleBuffer> buffers = new IdentityHashMap<>();
    Object[] moved =
        Arrays.stream(arguments)
            .map(
                each ->
                    each instanceof double[] array
                        ? buffers.computeIfAbsent(array, this::bufferOf)
                        : each)
            .toArray();
    try {
      return invoke(Slicot.using(engine).onBuffers(), routine, moved);
    } finally {
      buffers.forEach(Storage::moveBack);
    }
  }

  DoubleBuffer allocate(int length) {
    return this == DIRECT_BUFFERS
        ? ByteBuffer.allocateDirect(8 * length).order(ByteOrder.nativeOrder()).asDoubleBuffer()
        : DoubleBuffer.allocate(length);
  }

  private DoubleBuffer bufferOf(double[] array) {
    DoubleBuffer buffer = allocate(array.length + 2 * MARGIN);
    for (int k = 0; k < MARGIN; k++) {
      buffer.put(k, UNTOUCHED).put(MARGIN + array.length + k, UNTOUCHED);
    }
    return buffer.put(MARGIN, array).position(MARGIN).limit(MARGIN + array.length);
  }

  private static void moveBack(double[] array, DoubleBuffer buffer) {
    assertThat(buffer.position()).isEqualTo(MARGIN);
    assertThat(buffer.remaining()).isEqualTo(array.length);
    buffer.clear().get(MARGIN, array);
    for (int k = 0; k < MARGIN; k++) {
      assertThat(buffer.get(k)).isEqualTo(UNTOUCHED);
      assertThat(buffer.get(MARGIN + array.length + k)).isEqualTo(UNTOUCHED);
    }
  }
}
