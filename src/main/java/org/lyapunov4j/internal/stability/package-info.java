/** Whether a system is stable, and its stable and its unstable part. */
@NullMarked
package org.lyapunov4j.internal.stability;

import org.jspecify.annotations.NullMarked;
