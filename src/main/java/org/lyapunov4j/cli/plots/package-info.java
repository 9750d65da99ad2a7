/** The plots, as SVG. */
@NullMarked
package org.lyapunov4j.cli.plots;

import org.jspecify.annotations.NullMarked;
