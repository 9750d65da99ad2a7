/** MAT files of levels 4, 5 and 7.3. */
@NullMarked
package org.lyapunov4j.internal.formats.matlab;

import org.jspecify.annotations.NullMarked;
