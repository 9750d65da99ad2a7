/** What has been computed of one system so far, and by whose method. */
@NullMarked
package org.lyapunov4j.internal.analysis;

import org.jspecify.annotations.NullMarked;
