/** The {@code lyap} command. */
@NullMarked
package org.lyapunov4j.cli;

import org.jspecify.annotations.NullMarked;
