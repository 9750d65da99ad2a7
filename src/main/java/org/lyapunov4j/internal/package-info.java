/**
 * The generated bindings. Neither they nor the packages under this one are for users: anything here
 * may change.
 */
@NullMarked
package org.lyapunov4j.internal;

import org.jspecify.annotations.NullMarked;
