/** Tells a file's format, and hands it to the reader or writer in one of the packages below. */
@NullMarked
package org.lyapunov4j.internal.formats;

import org.jspecify.annotations.NullMarked;
