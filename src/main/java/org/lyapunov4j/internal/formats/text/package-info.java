/** Tables, Matrix Market, Octave's text format and JSON. */
@NullMarked
package org.lyapunov4j.internal.formats.text;

import org.jspecify.annotations.NullMarked;
