/** The choice between dense matrices and factors of low rank. */
@NullMarked
package org.lyapunov4j.cli.routes;

import org.jspecify.annotations.NullMarked;
