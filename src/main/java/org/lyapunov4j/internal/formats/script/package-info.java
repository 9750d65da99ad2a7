/** MATLAB scripts, which are read and never run. */
@NullMarked
package org.lyapunov4j.internal.formats.script;

import org.jspecify.annotations.NullMarked;
