/** Small operations on dense matrices, and on the matrices of a system. */
@NullMarked
package org.lyapunov4j.internal.dense;

import org.jspecify.annotations.NullMarked;
