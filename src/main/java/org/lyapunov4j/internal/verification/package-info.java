/**
 * What is known about a computed solution: its backward and forward errors, its condition, and
 * whether its equation is singular. Iterative refinement serves them all.
 */
@NullMarked
package org.lyapunov4j.internal.verification;

import org.jspecify.annotations.NullMarked;
