/** Matrix files. See {@link org.lyapunov4j.io.MatrixFile}. */
@NullMarked
package org.lyapunov4j.io;

import org.jspecify.annotations.NullMarked;
