/** Gramian factors of low rank by the ADI iteration, and the dense model that they give. */
@NullMarked
package org.lyapunov4j.internal.lowrank;

import org.jspecify.annotations.NullMarked;
