/** Where a result goes: streams, files, text and JSON. */
@NullMarked
package org.lyapunov4j.cli.output;

import org.jspecify.annotations.NullMarked;
