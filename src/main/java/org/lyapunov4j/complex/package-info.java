/**
 * Lyapunov, Sylvester and Riccati equations with complex data. K* is the adjoint of K, its
 * conjugate transpose.
 *
 * <p>Each is solved as a real equation of twice the order, in which an entry {@code a + bi} is the
 * block {@code [a -b; b a]}. So the order may be up to 10,000, the memory is four times that of a
 * real equation, and the methods throw what those of the real classes do.
 */
@NullMarked
package org.lyapunov4j.complex;

import org.jspecify.annotations.NullMarked;
