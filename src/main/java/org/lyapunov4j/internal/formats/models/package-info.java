/** How the variables of a file make a model. */
@NullMarked
package org.lyapunov4j.internal.formats.models;

import org.jspecify.annotations.NullMarked;
