/** The file formats, and how the variables of a file make a model. */
@NullMarked
package org.lyapunov4j.internal.formats;

import org.jspecify.annotations.NullMarked;
