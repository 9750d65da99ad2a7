/** What the readers of all formats have in common. */
@NullMarked
package org.lyapunov4j.internal.formats.common;

import org.jspecify.annotations.NullMarked;
