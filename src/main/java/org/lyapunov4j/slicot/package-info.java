/**
 * SLICOT's routines one for one, for ports of Fortran calls. See {@link
 * org.lyapunov4j.slicot.Slicot}.
 */
@NullMarked
package org.lyapunov4j.slicot;

import org.jspecify.annotations.NullMarked;
