/**
 * The one path of the equation API: pose, scale, reduce, solve, check, unscale. {@link
 * org.lyapunov4j.internal.equation.Solver} runs the stages in order.
 */
@NullMarked
package org.lyapunov4j.internal.equation;

import org.jspecify.annotations.NullMarked;
