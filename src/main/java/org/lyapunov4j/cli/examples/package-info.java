/** The data files and the output of SLICOT's example programs. */
@NullMarked
package org.lyapunov4j.cli.examples;

import org.jspecify.annotations.NullMarked;
