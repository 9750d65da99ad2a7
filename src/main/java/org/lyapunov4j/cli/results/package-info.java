/** The kinds of result, each of which prints and compares itself. */
@NullMarked
package org.lyapunov4j.cli.results;

import org.jspecify.annotations.NullMarked;
