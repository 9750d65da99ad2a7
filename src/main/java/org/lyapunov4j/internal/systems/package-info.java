/** What is done with whole systems: responses, splitting, and reduction. */
@NullMarked
package org.lyapunov4j.internal.systems;

import org.jspecify.annotations.NullMarked;
