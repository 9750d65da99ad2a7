/**
 * Poles, responses, Gramians, the split into a stable and an unstable part, and balanced
 * truncation, on plain data.
 */
@NullMarked
package org.lyapunov4j.internal.systems;

import org.jspecify.annotations.NullMarked;
