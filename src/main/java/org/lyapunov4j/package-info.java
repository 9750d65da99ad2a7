/**
 * The equation API: {@link org.lyapunov4j.Lyapunov} and {@link org.lyapunov4j.StateSpace}. Every
 * type is immutable and safe to share between threads.
 */
@NullMarked
package org.lyapunov4j;

import org.jspecify.annotations.NullMarked;
